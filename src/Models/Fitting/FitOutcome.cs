namespace Bondy.Models.Fitting;

internal sealed record FitOutcome(FitReport Report, Posterior Draws);
