stats data using 1 nooutput
set xlabel x_title
set ylabel y_title
set xrange [1:ceil(STATS_max * 1.3) + 1]
set yrange [0:100]
set samples 400
plot 100 - 100 / x with lines linetype 1 title "100 - 100 / hops", \
     data using 1:2 with points linetype 2 title "Sources"
