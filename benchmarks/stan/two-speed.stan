// The two-speed form, written from the equations of docs/two-speed.md and docs/together.md.
// Amounts are in the triangle's own money.
functions {
  // K1 underflows for large arguments, where its asymptotic series takes over.
  real log_bessel_k1(real z) {
    if (z < 50) return log(modified_bessel_second_kind(1, z));
    return 0.5 * log(pi() / (2 * z)) - z + log1p(3 / (8 * z) - 15 / (128 * z^2) + 105 / (1024 * z^3));
  }

  // Barndorff-Nielsen's alpha, beta and delta, from the mean M, the variance V and the shape k.
  real nig_lpdf(real x, real M, real V, real k) {
    real T2 = k * V + square(M / 0.95);
    real even = V - square(M) * V / T2;
    real delta = sqrt(even * T2 / V);
    real gamma = delta / even;
    real beta = M / even;
    real alpha = hypot(gamma, beta);
    real q = hypot(delta, x);
    return log(alpha * delta / (pi() * q)) + log_bessel_k1(alpha * q) + delta * gamma + beta * x;
  }
}
data {
  int N;                      // steps
  int K;                      // columns of the triangle
  int bands;
  vector[K] time;
  int band[K - 1];
  int start[N];               // each step goes from this column to the next
  vector[N] change;
  vector[N] C;
  vector[N] E;
  vector[N] x;
  vector[N] weight;
  real U;
  real r;
  real slow_unit;
  real departure_unit;
  real jump_unit;
  real premium_weight;
  real usual_log_development;
  int terms;                  // 15 with late_origin_trend, or else 14
  vector[terms] location;
  matrix[terms, terms] covariance;
  int joint;                  // 1 for either loss of a fit of two
  vector[N] S;                // what the surplus adds to the mean at a rate of 1
  real case_location;
  real case_scale;
}
transformed data {
  matrix[terms, terms] root = cholesky_decompose(covariance);
}
parameters {
  vector[terms] term;
  vector[bands + 1] departure;  // the last is departure_beyond
  vector[joint] case_rate;
}
model {
  real A = exp(term[1]);
  real beta = inv_logit(term[2]);
  real kappa = exp(term[6]);
  real beta2 = inv_logit(term[8]);
  real omega = departure_unit * (1 + exp(term[9]));
  real k = exp(term[12]) / jump_unit;
  real z = inv_logit(logit(premium_weight) + term[14]);
  real rate = joint ? exp(case_rate[1]) : 0;
  real whole = A * square(beta) / (1 - beta) + slow_unit * sinh(term[7]) * beta2^(-4);
  vector[K] curve;
  vector[K] extent;
  vector[K - 1] f;
  vector[K - 1] trend;
  vector[K - 1] variance_rate;
  vector[K - 1] jump_rate;

  for (j in 1:K) {
    real h = ((2 * time[j])^kappa - 1) / (3^kappa - 1);
    real fast = A * square(beta) / (1 - beta) * beta^h;
    real slow = slow_unit * beta2^(time[j] - 4.5);
    curve[j] = fast + sinh(term[7]) * slow;
    extent[j] = fast + cosh(term[7]) * slow;
  }
  for (j in 1:(K - 1)) {
    real t = (time[j] + time[j + 1]) / 2;
    real fall = extent[j] - extent[j + 1];
    f[j] = curve[j] - curve[j + 1] + omega * departure[band[j]] * fall;
    trend[j] = term[13];
    if (terms > 14) trend[j] += term[terms] * fmin(1, fmax(0, (time[j + 1] - 1.5) / (time[j + 1] - time[j])));
    variance_rate[j] = (time[j + 1] - time[j]) * exp(term[3] + term[4] * (t + 1)) * t^term[5];
    jump_rate[j] = fall * exp(term[10] + term[11] * (t + 1)) / jump_unit;
  }

  term ~ multi_normal_cholesky(location, root);
  departure ~ std_normal();
  case_rate ~ normal(case_location, case_scale);
  if (usual_log_development > 0 && whole > usual_log_development) {
    target += -0.5 * square((whole - usual_log_development) / 0.4);
  }
  for (n in 1:N) {
    real X = fmax((C[n] + E[n]) / 2, U / 200);
    real jumps = X / U * jump_rate[start[n]];
    if (change[n] == 0) {
      target += -weight[n] * jumps;
    } else {
      real p = -expm1(-jumps);
      real m = (C[n] + z * (E[n] - C[n])) * expm1(f[start[n]] * exp(trend[start[n]] * x[n])) + rate * S[n];
      real v = X * variance_rate[start[n]];
      target += weight[n] * (log(p) + nig_lpdf(change[n] | m / p, v / p + square(r), k));
    }
  }
}
