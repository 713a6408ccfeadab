# Writes surveys.csv, for tests/bootstrap/test_weighted_means.py.
# Run from the top of the repository: Rscript tests/reference/surveys.R
# The stored file is from R 4.5.3 and survey 4.5.
library(survey)

towns <- read.csv("resampling_lit/data/mu284.csv")
towns$large <- as.numeric(towns$S82 > 50)
rows <- NULL
for (step in c(1, 3, 23)) {  # every town, every third, and every 23rd
  drawn <- towns[seq(1, nrow(towns), by = step), ]
  for (clustered in c(FALSE, TRUE)) {
    design <- svydesign(ids = if (clustered) ~REG else ~1, weights = ~ I(1 / P75), data = drawn)
    for (column in c("RMT85", "S82", "large")) {
      fit <- svymean(reformulate(column), design)
      rows <- rbind(rows, data.frame(step, clustered, column, mean = coef(fit)[[1]], error = SE(fit)[[1]]))
    }
  }
}
write.csv(rows, "tests/reference/surveys.csv", row.names = FALSE)
