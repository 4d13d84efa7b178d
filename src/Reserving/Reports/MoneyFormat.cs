using System.Globalization;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reports;

/// <summary>Writes money with decimals that suit the reserve's size, the same in every table of it.</summary>
internal sealed record MoneyFormat(int Decimals)
{
    private const int ShownDigits = 4;
    private const int MostDecimals = 4;

    public static MoneyFormat For(Figures? figures) =>
        new(Math.Clamp(ShownDigits - DigitsOf(figures?.Reserve()?.Mean ?? 0), 0, MostDecimals));

    public string Of(double? amount) =>
        amount is { } known
            // Adding zero turns a negative zero into a plain one.
            ? (Math.Round(known, Decimals) + 0.0).ToString($"N{Decimals}", CultureInfo.InvariantCulture)
            : Words.Unknown;

    /// <summary>For a headline: a simulated reserve's last digits are noise.</summary>
    public string Rounded(double? amount, double reserve)
    {
        var step = Math.Pow(10, Math.Max(DigitsOf(reserve) - ShownDigits, -Decimals));
        return Of(amount is { } known ? Math.Round(known / step) * step : null);
    }

    public string Range(Distribution? distribution) =>
        distribution is null ? Words.Unknown : $"{Of(distribution.Low())} to {Of(distribution.High())}";

    private static int DigitsOf(double amount) =>
        amount == 0 ? ShownDigits : (int)Math.Floor(Math.Log10(Math.Abs(amount))) + 1;
}
