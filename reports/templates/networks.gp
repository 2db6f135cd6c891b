stats data using 1 nooutput
set xlabel x_title
set ylabel y_title
set logscale x
set xrange [10 ** floor(log10(STATS_min)):10 ** ceil(log10(STATS_max * 1.1))]
set yrange [0:1<*]
plot data using 1:2 with points linetype 1 title "Mean", \
     data using 1:3 with points linetype 2 title "Worst case"
