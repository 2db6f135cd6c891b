height = width * (north - south) / ((east - west) * x_scale)
set margins at screen 0, at screen 1, at screen 0, at screen 1
unset border
unset tics
unset key
set xrange [west:east]
set yrange [south:north]
# On a crowded map, names need a backing.
if (rows > 100) { set style textbox opaque fillcolor rgb "#20FFFFFF" }
set style textbox noborder margins 0.3, 0.3
size = rows > 1000 ? 0.2 : rows > 100 ? 0.35 : 0.6
inward(x) = (x - west) / (east - west) < 0.15 ? 1 : (x - west) / (east - west) > 0.85 ? -1 : 0
kind(master) = (int(master) - 1) % 8 + 1
plot figure . "-links.csv" using 1:2:($3 - $1):($4 - $2) with vectors nohead \
         linecolor rgb "#AAAAAA" linewidth (links > 500 ? 0.2 : 0.6), \
     for [i = 1:(controllers < 8 ? controllers : 8)] data using 1:(kind($3) == i ? $2 : NaN):($4 > 0 ? 1.1 : size) \
         with points linetype i linewidth (rows > 1000 ? 0.4 : 1) pointsize variable, \
     data using ($1 + 0.07 * inward($1) * (east - west)):($4 > 0 && controllers <= 12 ? $2 : NaN):(strcol("label")) \
         with labels boxed offset 0, 0.9 font ",7"
