# Writes efron.csv. From the top of the repository: Rscript tests/reference/efron.R
# tests/survival/test_groups_references.py builds the same cases.
library(survival)

load <- function(name) read.csv(file.path("resampling_lit", "data", paste0(name, ".csv")))
gehan <- load("gehan")
lung <- load("lung")
channing <- load("channing")

cases <- list(
  gehan = with(gehan, data.frame(entry = 0, time = weeks, event, group)),
  lung_months = with(lung, data.frame(entry = 0, time = ceiling(days / 30), event, group = sex)),
  channing = with(channing, data.frame(entry, time = exit, event, group = sex)),
  channing_years = with(channing, data.frame(
    entry = floor(entry / 12), time = ceiling(exit / 12), event, group = sex
  )),
  four_days = data.frame(
    entry = 0, time = c(1, 1, 1, 2, 2, 3, 2, 3, 3, 3, 4, 4), event = 1, group = rep(1:2, each = 6)
  ),
  # Everyone at risk dies at the last time, which only Efron's likelihood can use.
  common_end = data.frame(entry = 0, time = c(1, 2, 3, 3, 3, 3), event = 1, group = rep(1:2, each = 3))
)

values_for <- function(data) {
  data$first <- as.numeric(data$group == sort(unique(data$group), method = "radix")[1])
  tight <- coxph.control(eps = 1e-11, iter.max = 50)
  fit <- coxph(Surv(entry, time, event) ~ first, data, ties = "efron", control = tight)
  beta <- fit$coefficients[[1]]
  error <- sqrt(fit$var[1])
  limits <- exp(beta + qnorm(c(0.025, 0.975)) * error)
  c(estimate = exp(beta), low = limits[1], high = limits[2], pvalue = 2 * pnorm(-abs(beta / error)))
}

rows <- data.frame(case = names(cases), t(sapply(cases, values_for)))
write.csv(rows, file.path("tests", "reference", "efron.csv"), row.names = FALSE, quote = FALSE)
