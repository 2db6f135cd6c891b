height = 0.9 + 0.18 * rows
set xlabel x_title
stats data using 2 nooutput
set xrange [0:1.1 * STATS_max]
set xtics 2 * 10 ** floor(log10(STATS_max)) * (STATS_max / 10 ** floor(log10(STATS_max)) < 3 ? 0.25 : 1)
set yrange [rows + 0.6:0.4]
set ytics scale 0 font ",7"
set key at screen 0.5, screen 0.99 center top maxrows 1
set tmargin 2
plot data using 2:1:yticlabels(strcol("label")) with points linetype 1 title "Hop by hop", \
     data using 5:1 with points linetype 2 title "Source routed"
