# One column of a two-column paper, in inches.
width = 3.4
height = 2.3
# The PDF is this much smaller, to fit even the 3.17-inch column of LaTeX's article class.
pdf_scale = 0.925
data = figure . ".csv"
set encoding utf8
set datafile separator comma
set datafile columnheaders
# A draft, which the end of this script draws again at its final size.
set terminal svg noenhanced
set output figure . ".svg"

# Okabe and Ito's colours. Series also differ in dashes and marks, so they survive in grey.
array colours[8] = ["#003F66", "#D55E00", "#009E73", "#CC79A7", "#56B4E9", "#E69F00", "#000000", "#777777"]
array marks[8] = [7, 4, 9, 12, 5, 6, 11, 8]
mark_size = rows > 400 ? 0.15 : rows > 60 ? 0.3 : 0.45
dash(i) = (i - 1) % 5 + 1
do for [i = 1:8] {
    set linetype i linecolor rgb colours[i] linewidth 1.3 dashtype dash(i) pointtype marks[i] pointsize mark_size
}
set linetype cycle 8
set border 3 linewidth 0.6
set tics nomirror out scale 0.4
set grid ytics linecolor rgb "#DDDDDD" linewidth 0.5 dashtype solid
set key above horizontal Left reverse samplen 2.5
