set xlabel x_title
set ylabel y_title
set xrange [0:1<*]
set yrange [0:1<*]
plot data using 1:2 with points linetype 1 title "Hop by hop", \
     data using 3:4 with points linetype 2 title "Source routed"
