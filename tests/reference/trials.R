# Writes trials_strata.csv and trials_gray.csv.
# From the top of the repository: Rscript tests/reference/trials.R
# tests/survival/test_strata.py and test_grouped_incidences.py build the same cases.
library(survival)
library(cmprsk)

load <- function(name) read.csv(file.path("resampling_lit", "data", paste0(name, ".csv")))
save <- function(rows, name) {
  write.csv(rows, file.path("tests", "reference", name), row.names = FALSE, quote = FALSE, na = "")
}
melanoma <- load("melanoma")
melanoma$thick <- cut(melanoma$thickness, c(0, 1, 2, 5, Inf), labels = FALSE)
melanoma$years <- ceiling(melanoma$days / 365.25)

cases <- list(
  glioma = with(load("glioma"), data.frame(time = months, event, group, s = histology)),
  rats = with(load("rats"), data.frame(time, event, group = treated, s = litter)),
  gehan = with(load("gehan"), data.frame(time = weeks, event, group, s = pair)),
  melanoma = with(melanoma, data.frame(time = days, event = cause == 1, group = thick, s = ulcer)),
  melanoma_years = with(melanoma, data.frame(time = years, event = cause > 0, group = thick, s = sex)),
  channing = with(load("channing"), data.frame(entry, time = exit, event, group = sex, s = entry %/% 60)),
  melanoma_ages = with(melanoma, data.frame(
    entry = age, time = age + years, event = cause > 0, group = thick, s = sex
  ))
)

values_for <- function(data) {
  labels <- sort(unique(data$group), method = "radix")
  data$position <- match(data$group, labels)
  late <- "entry" %in% names(data)
  if (!late) data$entry <- -1
  tight <- coxph.control(eps = 1e-11, iter.max = 50)
  scores <- c(0, 1, 3, 10)[seq_along(labels)]
  if (late) {  # survdiff has no delayed entry, but the exact likelihood's score test is the same
    at_null <- function(x) {
      coxph(Surv(entry, time, event) ~ x + strata(s), data.frame(data, x), ties = "exact", iter.max = 0)$score
    }
    test <- c(chisq = at_null(factor(data$position)), trend = at_null(scores[data$position]), expected = NA)
  } else {
    fit <- survdiff(Surv(time, event) ~ position + strata(s), data)
    trend <- sum(scores * rowSums(fit$obs - fit$exp))^2 / drop(scores %*% fit$var %*% scores)
    test <- c(chisq = fit$chisq, trend = trend, expected = sum(fit$exp[1, ]))
  }
  two <- data[data$position <= 2, ]
  ratio <- function(ties) {
    fit <- coxph(Surv(entry, time, event) ~ I(position == 1) + strata(s), two, ties = ties, control = tight)
    logs <- fit$coefficients[[1]] + qnorm(c(0.5, 0.025, 0.975)) * sqrt(fit$var[1])
    setNames(exp(logs), paste0(ties, c("", "_low", "_high")))
  }
  reversed <- survfit(Surv(time, 1 - event) ~ 1, data[data$position == 2, ])
  c(test, ratio("exact"), ratio("efron"), follow_up = if (late) NA else unname(median(reversed)))
}
save(data.frame(case = names(cases), t(sapply(cases, values_for))), "trials_strata.csv")

competing <- list(
  ulcer = with(melanoma, data.frame(time = days, cause, group = ulcer)),
  thickness = with(melanoma, data.frame(time = days, cause, group = thick)),
  years = with(melanoma, data.frame(time = years, cause, group = thick)),
  # Nobody under 30 died of another cause.
  young = with(melanoma, data.frame(time = days, cause, group = age < 30)),
  # The first group dies out while the second is still at risk.
  dies_out = data.frame(
    time = c(1, 2, 2, 3, 4, 2, 3, 5, 5, 6, 7, 8), cause = c(1, 2, 1, 1, 2, 0, 2, 1, 1, 2, 1, 0),
    group = rep(1:2, c(5, 7))
  )
)
rows <- lapply(names(competing), function(case) {
  data <- competing[[case]]
  fit <- with(data, cuminc(time, cause, group))
  at <- timepoints(fit, median(data$time))$est
  second <- sort(unique(data$group))[2]
  data.frame(case, cause = 1:2, fit$Tests, second = at[paste(second, 1:2), 1])
})
save(do.call(rbind, rows), "trials_gray.csv")
