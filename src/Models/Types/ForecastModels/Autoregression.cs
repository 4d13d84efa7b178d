namespace Bondy.Models.Types.ForecastModels;

internal static class Autoregression
{
    /// <summary>The coefficient φ, between -1 and 1: 2 · logistic(reversion) - 1.</summary>
    public static double Phi(double reversion) => Math.Tanh(reversion / 2);
}
