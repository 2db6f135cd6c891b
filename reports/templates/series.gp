stats data using 1:2 nooutput
margin(least, most) = most > least ? 0.06 * (most - least) : 0.05 * most + 1e-3
set xlabel x_title
set ylabel y_title
set xrange [STATS_min_x - margin(STATS_min_x, STATS_max_x):STATS_max_x + margin(STATS_min_x, STATS_max_x)]
if (whole_x) {
    set xtics ceil((STATS_max_x - STATS_min_x) / 10)
    set yrange [0:1e-9<*]
} else {
    set yrange [STATS_min_y - margin(STATS_min_y, STATS_max_y):STATS_max_y + margin(STATS_min_y, STATS_max_y)]
}
height = height + 0.13 * floor((|titles| - 1) / 2)
# Nothing lies between the points of a front, so only counts of controllers are joined.
if (whole_x) { set style data linespoints } else { set style data points }
plot for [i = 1:|titles|] data using 1:($3 == i ? $2 : NaN) linetype i title titles[i]
