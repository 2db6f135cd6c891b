stats data using 2:4 nooutput
height = 0.7 + 0.22 * rows
set xlabel x_title
# There is room for the number after the longest interval.
set xrange [0:STATS_max_y > 0 ? 1.45 * STATS_max_y : 1]
set yrange [rows + 0.6:0.4]
set ytics scale 0
set grid noytics
unset key
plot data using 2:1:(0):2:($1 - 0.3):($1 + 0.3):yticlabels(strcol("label")) \
         with boxxyerror linetype 5 dashtype solid fillstyle solid noborder, \
     data using 3:1:($4 - $3):(0) with vectors nohead linetype 1, \
     data using 4:1:(sprintf($2 < 100 ? "mean %.2f" : "mean %.4g", $2)) with labels left offset 0.5, 0
