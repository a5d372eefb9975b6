- item: Table 1
  stage: belgium_fit
  file: results/belgium/table1.csv
  note: Two cells mended
  label: belgium-counts
- item: Table 2
  stage: belgium_fit
  file: results/belgium/table2.csv
  note: As printed
  label: belgium-counts
- item: Table 3
  stage: belgium_fit
  file: results/belgium/table3.csv
  note: As published and corrected
  label: belgium-table3
- item: Table 4
  stage: belgium_fit
  file: results/belgium/table4.csv
  note: With the waning rates
  label: belgium-table4
- item: Figure 1
  stage: belgium_figures
  file: figures/belgium/figure1.pdf
  note: Only the sample sizes that the text gives
  label: belgium-figure1
- item: Figure 2
  stage: belgium_figures
  file: figures/belgium/figure2.pdf
  note: From the schedule in the text
  label: belgium-figure2
- item: Figure 3
  stage: belgium_figures
  file: figures/belgium/figure3.pdf
  note: Errors repeated, and corrected
  label: belgium-figure3
- item: Figure 4
  stage: belgium_figures
  file: figures/belgium/figure4.pdf
  note: The printed values are dots
  label: belgium-figure4
- item: Figure 5
  stage: belgium_figures
  file: figures/belgium/figure5.pdf
  note: The optimum from one start is dotted
  label: belgium-figure5
- item: Figure 6
  stage: belgium_figures
  file: figures/belgium/figure6.pdf
  note: The printed values are dots
  label: belgium-figure6
- item: Figure 7
  stage: belgium_figures
  file: figures/belgium/figure7.pdf
  note: Without the household-survey points, which are not printed
  label: belgium-figure7
- item: Appendix 1
  stage: belgium_fit
  file: results/belgium/appendix1.csv
  note: Printed values beside ours
  label: [belgium-appendix1, belgium-appendix1-waning]
- item: Appendix 2
  stage: belgium_figures
  file: figures/belgium/appendix2.pdf
  note: With Wilson intervals
  label: belgium-appendix2
- item: Appendix 3
  stage: belgium_fit
  file: results/belgium/appendix3.csv
  note: Gender and region counts are taken as printed
  label: belgium-appendix3
