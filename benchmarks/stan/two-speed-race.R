# Times Stan's defaults on the two-speed form, for the benchmark industry-race:
#   Rscript two-speed-race.R LOSSES.json DRAWS.json
# LOSSES.json lists a data block for each loss. DRAWS.json is Bondy's draws, measured by the same estimator.
suppressMessages({library(rstan); library(posterior); library(jsonlite)})
args <- commandArgs(trailingOnly = TRUE)
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(here, "two-speed-model.R"))

time_stan <- function(data) {
  # Stan's random starts are far from these priors, and would only slow it.
  start <- function() {
    list(term = data$location, departure = rep(0, data$bands + 1), case_rate = array(data$case_location, data$joint))
  }
  data$terms <- length(data$location)
  fit <- suppressWarnings(sampling(model, data, chains = 2, warmup = 1250, iter = 3750, cores = 1, refresh = 0,
                                   seed = 1, init = start))
  draws <- as.array(fit)
  draws <- draws[, , dimnames(draws)$parameters != "lp__"]
  list(seconds = sum(get_elapsed_time(fit)), min_ess = min(apply(draws, 3, ess_bulk)),
       mean = unname(apply(draws, 3, mean)), sd = unname(apply(draws, 3, sd)))
}

losses <- lapply(fromJSON(args[1], simplifyDataFrame = FALSE), time_stan)
theirs <- Filter(is.matrix, fromJSON(args[2]))
service_min_ess <- min(sapply(theirs, function(chains) ess_bulk(t(chains))))
cat(toJSON(list(losses = losses, service_min_ess = service_min_ess), auto_unbox = TRUE, digits = 6), "\n")
