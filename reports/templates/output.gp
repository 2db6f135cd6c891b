# "noenhanced" keeps _, ^ and @ in names as they are.
set terminal svg size 100 * width, 100 * height dynamic noenhanced font "Helvetica,Arial,sans-serif,8" fontscale 1.25 linewidth 1.3 background "white"
set output figure . ".svg"
replot
set terminal pdfcairo size pdf_scale * width in, pdf_scale * height in noenhanced font "Helvetica,8" \
    fontscale 0.68 * pdf_scale linewidth 1.3 * pdf_scale pointscale 0.8 * pdf_scale
set output figure . ".pdf"
replot
unset output
