set xlabel x_title
set ylabel y_title
set logscale x
set xrange [least_nodes:most_nodes]
set yrange [least_pct:most_pct]
# A line joins a network's two marks. A name without a free place has no label_x.
plot data using 1:2:(0):($3 - $2) with vectors nohead linecolor rgb "#BBBBBB" linewidth 0.5 notitle, \
     data using 1:2 with points linetype 1 title "Mean", \
     data using 1:3 with points linetype 2 title "Worst case", \
     data using 4:5:(strcol("label")) with labels center font ",6" notitle
