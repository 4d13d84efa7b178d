namespace Bondy.Models.Classical.Formulas;

/// <summary>A cell's value, with what might explain it.</summary>
internal readonly record struct AgedPoint(double Lag, double X, double Y, double Weight);

/// <param name="StandardError">Not finite when no point is left over to measure it.</param>
internal readonly record struct CommonSlope(double Slope, double StandardError);

/// <summary>Compares cells with others of the same age.</summary>
internal static class AgeGroups
{
    /// <summary>Equal for lags that differ only by rounding.</summary>
    public static double Key(double lag) => Math.Round(lag, 4) + 0.0;

    /// <summary>Weighted least squares, with one slope and a level for each age. Null if X varies at no age.</summary>
    public static CommonSlope? Regress(IEnumerable<AgedPoint> points)
    {
        var ages = points.Where(point => point.Weight > 0).GroupBy(point => Key(point.Lag)).ToList();
        if (!ages.Exists(age => age.Any(point => point.X != age.First().X)))
        {
            return null;
        }

        var centred = ages.SelectMany(Centred).ToList();
        var spread = centred.Sum(point => point.Weight * point.X * point.X);
        var slope = centred.Sum(point => point.Weight * point.X * point.Y) / spread;
        var squares = centred.Sum(point => point.Weight * Math.Pow(point.Y - (slope * point.X), 2));
        var freedom = centred.Count - ages.Count - 1;
        return double.IsFinite(slope) ? new CommonSlope(slope, Math.Sqrt(squares / freedom / spread)) : null;
    }

    private static IEnumerable<AgedPoint> Centred(IEnumerable<AgedPoint> age)
    {
        var weight = age.Sum(point => point.Weight);
        var x = age.Sum(point => point.Weight * point.X) / weight;
        var y = age.Sum(point => point.Weight * point.Y) / weight;
        return age.Select(point => point with { X = point.X - x, Y = point.Y - y });
    }
}
