set xlabel x_title
set ylabel y_title
set xrange [0:1e-9<*]
set yrange [0:1e-9<*]
plot data using 1:2 with linespoints linetype 1 title "Hop by hop", \
     data using 1:3 with linespoints linetype 2 title "Source routed"
