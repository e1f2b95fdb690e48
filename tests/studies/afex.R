# Prints afex's ANOVA of a table, a line for each effect: its factors, F, both df, p, partial eta
# squared, and Mauchly's W and p. Then R's own t tests of the first within factor, with Holm's p.
# The arguments are the file, the response, and the within, between and covariate columns.
suppressMessages(library(afex))
arguments <- commandArgs(trailingOnly = TRUE)
columns <- lapply(arguments[3:5], function(names) if (names != "-") strsplit(names, ",")[[1]])
rows <- read.csv(arguments[1])
rows$y <- eval(parse(text = arguments[2]), rows)
for (name in c(columns[[1]], columns[[2]])) rows[[name]] <- factor(rows[[name]])
for (name in columns[[3]]) rows[[name]] <- rows[[name]] - mean(tapply(rows[[name]], rows$participant, mean))

fit <- suppressMessages(aov_ez(
  "participant", "y", rows, within = columns[[1]], between = columns[[2]], covariate = columns[[3]],
  factorize = FALSE, fun_aggregate = mean, type = 3, anova_table = list(es = "pes", correction = "GG")
))
sphericity <- unclass(suppressWarnings(summary(fit$Anova, multivariate = FALSE))$sphericity.tests)
for (effect in rownames(fit$anova_table)) {
  line <- unlist(fit$anova_table[effect, c("F", "num Df", "den Df", "Pr(>F)", "pes")])
  mauchly <- if (effect %in% rownames(sphericity)) sphericity[effect, ]
  cat(effect, sprintf("%.12g", c(line, mauchly)), "\n")
}

cells <- aggregate(rows["y"], rows[c("participant", columns[[1]])], mean)
means <- tapply(cells$y, cells[c("participant", columns[[1]][1])], mean)
tests <- combn(ncol(means), 2, function(it) t.test(means[, it[1]], means[, it[2]], paired = TRUE), FALSE)
cat("contrasts", sprintf("%.12g", p.adjust(sapply(tests, `[[`, "p.value"), "holm")), "\n")
