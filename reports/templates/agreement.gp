stats data using 1:2 nooutput
most = 1.08 * (STATS_max_x > STATS_max_y ? STATS_max_x : STATS_max_y) + 1e-9
set xlabel x_title
set ylabel y_title
set xrange [0:most]
set yrange [0:most]
plot x with lines linecolor rgb "#999999" linewidth 0.6 dashtype 2 notitle, \
     data using 1:(strcol("scheme") eq "hop-by-hop" ? $2 : NaN) with points linetype 1 title "Hop by hop", \
     data using 1:(strcol("scheme") eq "source-routed" ? $2 : NaN) with points linetype 2 title "Source routed"
