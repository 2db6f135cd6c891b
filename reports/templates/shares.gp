set xlabel x_title
set ylabel y_title
set xrange [0:1<*]
set yrange [0:100]
plot data using 2:1 with steps linetype 1 title "Hop by hop", \
     data using 3:1 with steps linetype 2 title "Source routed"
