set xlabel x_title
set ylabel y_title
set xrange [0:*] noextend
set yrange [0:100]
plot data using 1:2 with lines linetype 1 title "Hop by hop", \
     data using 1:3 with lines linetype 2 title "Source routed"
