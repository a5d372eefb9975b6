- item: Table 1
  stage: belgium_fit
  file: results/belgium/table1.csv
  note: Two cells mended
- item: Table 2
  stage: belgium_fit
  file: results/belgium/table2.csv
  note: As printed
- item: Table 3
  stage: belgium_fit
  file: results/belgium/table3.csv
  note: As published and corrected
- item: Table 4
  stage: belgium_fit
  file: results/belgium/table4.csv
  note: With the waning rates
- item: Figure 1
  stage: belgium_figures
  file: figures/belgium/figure1.pdf
  note: Only the sample sizes that the text gives
- item: Figure 2
  stage: belgium_figures
  file: figures/belgium/figure2.pdf
  note: From the schedule in the text
- item: Figure 3
  stage: belgium_figures
  file: figures/belgium/figure3.pdf
  note: Errors repeated, and corrected
- item: Figure 4
  stage: belgium_figures
  file: figures/belgium/figure4.pdf
  note: The published waning curve is not an optimum
- item: Figure 5
  stage: belgium_figures
  file: figures/belgium/figure5.pdf
  note: Published optimum dotted
- item: Figure 6
  stage: belgium_figures
  file: figures/belgium/figure6.pdf
  note: The published curves are not an optimum
- item: Figure 7
  stage: belgium_figures
  file: figures/belgium/figure7.pdf
  note: Without the household-survey points, which are not printed
- item: Appendix 1
  stage: belgium_fit
  file: results/belgium/appendix1.csv
  note: Printed values beside ours
- item: Appendix 2
  stage: belgium_figures
  file: figures/belgium/appendix2.pdf
  note: With Wilson intervals
- item: Appendix 3
  stage: belgium_fit
  file: results/belgium/appendix3.csv
  note: Gender and region counts are taken as printed
