# Invents four triangles, and records what Stan makes of the two-speed form on each, for TwoSpeedStanTests:
#   Rscript benchmarks/stan/two-speed.R tests/Bondy.Tests/Fixtures/two-speed [NAME]
# Needs Debian's r-cran-rstan, r-cran-bh, r-cran-rcppeigen and r-cran-jsonlite.
suppressMessages({library(rstan); library(jsonlite)})
folder <- commandArgs(trailingOnly = TRUE)[1]
only <- commandArgs(trailingOnly = TRUE)[2]
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(here, "two-speed-model.R"))

normals <- rbind(
  init_log_ata = c(1, 0.5), bondy_exp = c(-0.5, 0.4), sigma_intercept = c(4, 1.5), sigma_slope = c(-0.4, 0.25),
  sigma_power = c(-0.5, 0.6), curve_shape = c(0, 0.2), slow_level = c(0.5, 0.8), slow_exp = c(0.6, 0.4),
  departure_size = c(-0.5, 0.5), jump_intercept = c(6, 1.5), jump_slope = c(-0.1, 0.2), jump_shape = c(0, 0.8),
  origin_trend = c(0, 0.03), premium_shift = c(0, 1))
units <- list(slow_unit = 0.05, departure_unit = 0.07, jump_unit = 1.5, premium_weight = 0.6)

# Peels the earlier terms off each partial correlation, by Yule's recursion.
correlation_of <- function(partial) {
  whole <- diag(nrow(partial))
  for (i in 2:nrow(partial)) for (j in 1:(i - 1)) {
    rho <- partial[i, j]
    for (k in rev(seq_len(j - 1))) {
      rho <- rho * sqrt((1 - partial[i, k]^2) * (1 - partial[j, k]^2)) + partial[i, k] * partial[j, k]
    }
    whole[i, j] <- whole[j, i] <- rho
  }
  whole
}

# Whole amounts about a pattern that is not the model's. A row is an origin.
invent <- function(premium, share, noise, still = 0) {
  n <- length(premium)
  loss <- matrix(NA, n, n)
  for (i in 1:n) {
    paid <- diff(c(0, share))[1:(n + 1 - i)]
    amounts <- 0.7 * premium[i] * (paid + noise * sqrt(abs(paid)) * rt(length(paid), 5))
    loss[i, seq_along(paid)] <- cumsum(round(amounts) * (runif(length(paid)) >= still))
  }
  loss
}

# U, C, E and r. The books have enough steps that move for the rules of thin data to rest.
stan_data <- function(loss, premium, months, log_speed, decay, band) {
  n <- nrow(loss)
  year <- (1:n - (n + 1) / 2) * months / 12
  time <- exp(log_speed) * (1:n - 0.5) * months / 12
  rough <- 1 - exp(-time / 1.5)
  ratio <- sum(abs(loss[cbind(1:n, n:1)])) / sum(premium * rev(rough))
  U <- mean(premium) * ratio * 12 / (months * exp(log_speed))
  steps <- which(!is.na(loss[, -1]), arr.ind = TRUE)
  origin <- steps[, 1]
  start <- steps[, 2]
  expected <- function(i, j) {
    seen <- which(!is.na(loss[, j]))
    weight <- 0.75^abs(year[seen] - year[i])
    counted <- pmax(loss[seen, j], 0.12 * ratio * rough[j] * premium[seen])
    premium[i] * sum(weight * counted) / sum(weight * premium[seen])
  }
  change <- loss[cbind(origin, start + 1)] - loss[steps]
  stopifnot(sum(change != 0) >= 15)
  list(N = length(origin), K = n, bands = max(band), time = time, band = band, start = start, change = change,
       C = pmax(loss[steps], 0), E = mapply(expected, origin, start), x = year[origin],
       weight = decay^((n - origin - start) * months / 12), U = U,
       r = if (any(change == 0)) min(0.3 * min(abs(change[change != 0])), U / 100) else U / 1e6)
}

record <- function(name, loss, premium, months, band, log_speed = 0, decay = 1) {
  terms <- nrow(normals)
  partial <- matrix(round(runif(terms^2, -0.25, 0.25), 2), terms)
  if (!is.na(only) && name != only) return(invisible())
  covariance <- correlation_of(partial) * outer(normals[, 2], normals[, 2])
  data <- c(stan_data(loss, premium, months, log_speed, decay, band), units,
            list(terms = terms, location = normals[, 1], covariance = covariance, usual_log_development = 0))
  data <- c(data, list(joint = 0, S = rep(0, data$N), case_location = 0, case_scale = 1))
  start <- function() list(term = normals[, 1], departure = rep(0, max(band) + 1))
  fit <- sampling(model, data, chains = 2, warmup = 400, iter = 1900, cores = 1, refresh = 0, seed = 1, init = start,
                  control = list(metric = "dense_e", adapt_delta = 0.9, max_treedepth = 7))
  draws <- as.matrix(fit, pars = c("term", "departure"))
  cat(name, ":", sum(get_elapsed_time(fit)), "s,", get_num_divergent(fit), "divergences, least ESS",
      min(summary(fit)$summary[, "n_eff"]), "\n")

  # Draws of the posterior, and some three times as far from its centre.
  centre <- colMeans(draws)
  points <- t(signif(centre + t(rep(c(1, 3), each = 4) * t(t(draws[300 * 1:8, ]) - centre)), 5))
  priors <- c(setNames(as.list(normals[, 1]), paste0(rownames(normals), "__loc")),
              setNames(as.list(normals[, 2]), paste0(rownames(normals), "__scale")), units,
              list(log_speed = log_speed, correlations = t(partial)[upper.tri(partial)],
                   init_log_ata__correlation = partial[2, 1], sigma_intercept__correlation = partial[4, 3]))
  result <- list(
    months = months, premiums = premium, losses = lapply(seq_along(premium), function(i) I(loss[i, !is.na(loss[i, ])])),
    recency_decay = decay, priors = priors, points = unname(points),
    log_densities = apply(points, 1, function(point) log_prob(fit, point)),
    means = signif(unname(centre), 5), sds = signif(unname(apply(draws, 2, sd)), 5))
  write_json(result, file.path(folder, paste0(name, ".json")), auto_unbox = TRUE, digits = 8, pretty = TRUE)
}

set.seed(1)
premium <- round(runif(10, 20000, 30000))
record("annual", invent(premium, pgamma(1:10, 1.2, 0.5), 0.1), premium, 12, 1:9)

premium <- round(runif(15, 5000, 8000))
record("quarterly", invent(premium, pgamma(1:15 / 4, 1.2, 0.9), 0.1), premium, 3, c(1:11, 12, 12, 12),
       log_speed = 0.4, decay = 0.9)

premium <- round(runif(10, 1000, 3000))
share <- c(0.3, 0.8, 1.05, 1.1, 1.08, 1.05, 1.03, 1.01, 1, 1)
loss <- invent(premium, share, 0.15, still = 0.25)
loss[4, 1] <- -40
record("zeros-and-falls", loss, premium, 12, 1:9)

# At this speed the second step straddles the time at which the late trend starts.
normals <- rbind(normals, late_origin_trend = c(0.01, 0.05))
premium <- round(runif(10, 20000, 30000))
record("late-trend", invent(premium, pgamma(1:10, 1.2, 0.5), 0.1), premium, 12, 1:9, log_speed = -0.3)
