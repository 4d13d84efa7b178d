namespace Bondy.Models.Changes;

internal readonly record struct Slope(double Mean, double Variance);

/// <summary>Weighted least squares in which each age has a level of its own.</summary>
internal sealed class AgeRegression
{
    private readonly double[] _weights;
    private readonly List<int[]> _ages;
    private readonly double[] _values;
    private readonly double[] _times;

    public AgeRegression(IReadOnlyList<Measurement> measurements)
    {
        _weights = [.. measurements.Select(measured => measured.Weight)];
        _ages =
        [
            .. Enumerable
                .Range(0, measurements.Count)
                .GroupBy(index => measurements[index].Age, (_, age) => age.ToArray()),
        ];
        _values = Centred([.. measurements.Select(measured => measured.Value)]);
        _times = Centred([.. measurements.Select(measured => measured.Time)]);
    }

    /// <summary>Those that the ages' levels leave.</summary>
    public int DegreesOfFreedom => _weights.Length - _ages.Count;

    /// <summary>The slope on time alone.</summary>
    public Slope Trend() => Slope(_times, SteadyTrend.None);

    /// <summary>The slope on a regressor, beside a trend in time. Its variance is infinite if nothing pins it.</summary>
    public Slope Slope(double[] regressor, SteadyTrend trend)
    {
        var x = Centred(regressor);
        double[] y = [.. _values.Zip(_times, (value, time) => value - (trend.Mean * time))];
        var xx = Product(x, x);
        var xt = Product(x, _times);
        var tt = Product(_times, _times);
        var xy = Product(x, y);
        var ty = Product(_times, y);

        // The trend's prior counts against the scatter, which in turn depends on the fit.
        var spare = Math.Max(DegreesOfFreedom - 2, 1);
        var scatter = Product(y, y) / spare;
        var slope = new Slope(0, double.PositiveInfinity);
        for (var round = 0; round < 3; round++)
        {
            var trendPrecision = tt + ((scatter + 1e-12) / (trend.Sd * trend.Sd));
            var precision = xx - (xt * xt / trendPrecision);
            if (!(precision > 1e-12 * _weights.Sum()) || DegreesOfFreedom < 2)
            {
                return new Slope(0, double.PositiveInfinity);
            }

            var mean = (xy - (xt * ty / trendPrecision)) / precision;
            var drift = (ty - (xt * mean)) / trendPrecision;
            double[] residuals = [.. y.Select((value, i) => value - (mean * x[i]) - (drift * _times[i]))];
            scatter = Product(residuals, residuals) / spare;
            slope = new Slope(mean, scatter / precision);
        }

        return slope;
    }

    private double Product(double[] first, double[] second)
    {
        var sum = 0.0;
        for (var i = 0; i < _weights.Length; i++)
        {
            sum += _weights[i] * first[i] * second[i];
        }

        return sum;
    }

    private double[] Centred(double[] values)
    {
        var centred = new double[values.Length];
        foreach (var age in _ages)
        {
            var mean = age.Sum(index => _weights[index] * values[index]) / age.Sum(index => _weights[index]);
            foreach (var index in age)
            {
                centred[index] = values[index] - mean;
            }
        }

        return centred;
    }
}
