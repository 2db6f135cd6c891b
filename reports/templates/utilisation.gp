set xlabel x_title
set ylabel y_title
set xrange [0.5:rows + 0.5]
set yrange [0:1e-9<*]
set offsets 0, 0, graph 0.05, 0
if (rows <= 12) {
    set xtics 1
}
set key samplen 1.8
# On a long curve, marks would only thicken the line.
point_size = rows > 100 ? 0 : 0.7 * mark_size
plot data using 1:2 with linespoints linetype 1 dashtype 4 pointsize point_size title "Direct", \
     data using 1:3 with linespoints linetype 2 dashtype solid pointsize point_size title "Steered", \
     bound_pct with lines linecolor rgb "#000000" linewidth 0.7 dashtype 2 title "Bound"
