# Writes this folder's files from made-up values. Run it here with Rscript; it needs the survey package.
people <- data.frame(
  id = 1:4,
  town = c("São Tomé", "Zürich", NA, "NA"),
  smoking = factor(c("never", "current", NA, "never"), c("never", "former", "current")),
  ill = c(TRUE, FALSE, NA, TRUE),
  weight = c(70.25, NA, 1e-5, 1e6),
  onset = as.Date(c("2024-02-29", NA, "1969-12-31", "2026-06-14")),
  meal = as.POSIXct(c("2026-06-14 19:00:00", NA, "2026-01-01 00:30:00", "2026-06-14 23:59:59"), tz = "UTC")
)
for (packing in c("gzip", "bzip2", "xz")) {
  saveRDS(people, paste0(packing, ".rds"), compress = packing)
  save(people, file = paste0(packing, ".rda"), compress = packing)
}
saveRDS(people, "plain.rds", compress = FALSE)
saveRDS(people, "ascii.rds", ascii = TRUE, compress = FALSE)
saveRDS(people, "version-2.rds", version = 2)
latin <- people
latin$town <- iconv(latin$town, "UTF-8", "latin1")
saveRDS(latin, "latin-1.rds")

code <- compiler::cmpfun(function(x) file.create("was-run"))
deaths <- data.frame(n = c(3, 4), row.names = c("Stroke", "Cancer"))
save(code, people, deaths, file = "several.rda")
saveRDS(list(a = 1:3, b = code), "no-frame.rds")

labelled <- data.frame(id = 1:3)
labelled$sex <- structure(c(1, 2, 9), labels = c(Men = 1, Women = 2, " " = 9), class = "haven_labelled")
labelled$parts <- list(1, 2:3, 4)
saveRDS(labelled, "labelled.rds")
long <- structure(list(n = 1:2000000000), class = "data.frame", row.names = c(NA, -2000000000L))
saveRDS(long, "two-billion-rows.rds")

library(survey)
set.seed(1)
n <- 600
sample <- data.frame(stratum = sample(1:4, n, TRUE), cluster = sample(1:6, n, TRUE), sex = sample(c("F", "M"), n, TRUE))
sample$age <- sample(15:79, n, TRUE)
sample$age[sample$stratum == 1 & sample$cluster == 1] <- 16  # A filter leaves nobody of this cluster.
sample$w <- round(runif(n, 1, 9), 1)
sample$smoking <- ifelse(runif(n) < 0.1 + sample$cluster / 20, "current", sample(c("never", "former"), n, TRUE))
sample$salt <- round(rnorm(n, 8 + sample$cluster / 3, 2), 1)
sample$salt[seq(5, n, 25)] <- NA
write.csv(sample, "survey.csv", row.names = FALSE, na = "", quote = FALSE)
design <- svydesign(~cluster, strata = ~stratum, weights = ~w, data = sample, nest = TRUE)
figures <- NULL
for (sex_chosen in c("F", "M")) {
  adults <- subset(design, age >= 18 & sex == sex_chosen)
  for (habit in c("current", "former")) {
    share <- svyciprop(~I(smoking == habit), adults, method = "xlogit")
    figures <- rbind(figures, c(sex_chosen, habit, 100 * c(share, confint(share)), NA))
  }
  measured <- subset(adults, !is.na(salt))
  mean <- svymean(~salt, measured)
  limits <- confint(mean, df = degf(measured))
  figures <- rbind(figures, c(sex_chosen, "salt", coef(mean), limits, sqrt(coef(svyvar(~salt, measured)))))
}
colnames(figures) <- c("sex", "of", "value", "lower", "upper", "sd")
write.csv(figures, "survey-figures.csv", row.names = FALSE, na = "", quote = FALSE)
