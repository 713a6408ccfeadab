# Run in this folder. Writes several_groups.csv, from R's own copies of the data.
library(multcomp)
library(sandwich)
set.seed(1)

rows <- list()
add <- function(data, method, estimate, low, high, pvalue) {
  rows[[length(rows) + 1]] <<- data.frame(data, method, estimate, low, high, pvalue)
}

joint <- function(name, y, g) {
  fit <- lm(y ~ g)
  for (kind in c("Dunnett", "Tukey")) {
    test <- glht(fit, mcp(g = kind), vcov = vcovHC(fit, "HC2"))
    limits <- confint(test)$confint
    add(name, kind, limits[, 1], limits[, 2], limits[, 3], summary(test)$test$pvalues)
  }
}
joint("plant_growth", PlantGrowth$weight, PlantGrowth$group)
joint("tooth_growth", ToothGrowth$len, factor(ToothGrowth$dose))

plants <- aggregate(uptake ~ Plant + Type + Treatment, CO2, mean)
cells <- factor(paste(plants$Type, plants$Treatment))
joint("co2", plants$uptake, cells)
welch <- t.test(uptake ~ Treatment, plants)
add("co2", "Welch", -diff(welch$estimate), welch$conf.int[1], welch$conf.int[2], welch$p.value)

# Deaths from melanoma, with and without ulceration: over years at risk, and out of patients.
melanoma <- MASS::Melanoma
deaths <- rev(tapply(melanoma$status == 1, melanoma$ulcer, sum))
years <- rev(tapply(melanoma$time / 365.25, melanoma$ulcer, sum))
rates <- poisson.test(deaths, years)
greater <- poisson.test(deaths, years, alternative = "greater")$p.value
add("melanoma", "Poisson", rates$estimate, rates$conf.int[1], rates$conf.int[2], 2 * greater)
patients <- rev(table(melanoma$ulcer))
fisher <- fisher.test(cbind(deaths, patients - deaths), alternative = "greater")
own <- binom.test(deaths[1], patients[1])
add("melanoma", "Fisher", own$estimate, own$conf.int[1], own$conf.int[2], 2 * fisher$p.value)

write.csv(do.call(rbind, rows), "several_groups.csv", row.names = FALSE)
