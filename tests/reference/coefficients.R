# Writes coefficients.csv. Run it in this folder.
library(clubSandwich)
read <- function(name) read.csv(paste0("../../resampling_lit/data/", name, ".csv"))
sorted <- function(labels) factor(labels, sort(unique(labels), method = "radix"))  # as Python sorts

cars <- read("cars")
cars$last <- as.numeric(seq_len(50) == 50)
teeth <- read("tooth_growth")
plants <- read("co2")
plants$plant <- sorted(plants$plant)
uneven <- plants[seq_len(84)^2 %% 11 > 2, ]

one <- function(case, formula, data, cluster = seq_len(nrow(data))) {
  model <- lm(formula, data)
  variance <- vcovCR(model, cluster = cluster, type = "CR2")
  limits <- conf_int(model, variance, test = "Satterthwaite")
  tests <- coef_test(model, variance, test = "Satterthwaite")
  data.frame(case, term = names(coef(model)), estimate = limits$beta, standard_error = limits$SE,
             df = limits$df, low = limits$CI_L, high = limits$CI_U, pvalue = tests$p_Satt)
}

write.csv(rbind(
  one("cars", distance ~ speed, cars),
  one("cars by speed", distance ~ speed, cars, cars$speed),
  one("cars with a leverage of 1", distance ~ speed + last, cars),
  one("teeth", length ~ supplement + factor(dose), teeth),
  one("teeth with an interaction", length ~ supplement * dose, teeth),
  one("teeth by cell", length ~ supplement + dose, teeth, paste(teeth$supplement, teeth$dose)),
  one("plants", uptake ~ origin + treatment + log(concentration), plants),
  one("plants by plant", uptake ~ origin + treatment + log(concentration), plants, plants$plant),
  one("plants by origin and treatment", uptake ~ log(concentration), plants,
      paste(plants$origin, plants$treatment)),
  one("uneven by plant", uptake ~ origin + treatment + log(concentration), uneven, uneven$plant),
  one("plants with fixed effects", uptake ~ log(concentration) + plant, plants, plants$plant),
  one("uneven with fixed effects", uptake ~ log(concentration) + plant, uneven, uneven$plant)
), "coefficients.csv", row.names = FALSE)
