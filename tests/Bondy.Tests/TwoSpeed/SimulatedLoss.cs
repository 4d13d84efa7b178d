using Bondy.Models.Data;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Bondy.Tests.TwoSpeed;

/// <summary>
/// One loss, with parameters from <see cref="TwoSpeedPriors"/>, simulated from the equations of docs/two-speed.md. It
/// stays clear of the floors, and its rounding is negligible.
/// </summary>
internal sealed class SimulatedLoss
{
    public const int Years = 8;

    private const double Premium = 15_000;
    private const double SimulatedSize = 10_000;

    private readonly Random _random;
    private readonly Dictionary<string, double> _truth;
    private readonly double[][] _rows;

    public SimulatedLoss(Random random)
    {
        _random = random;
        _truth = TwoSpeedPriors.Terms.ToDictionary(
            term => term.Key,
            term => Normal.Sample(random, term.Value.Location, term.Value.Scale)
        );
        for (var age = 0; age < Years - 1; age++)
        {
            _truth[Departure(age)] = Normal.Sample(random, 0, 1);
        }

        _rows = [.. Enumerable.Range(0, Years).Select(origin => new double[Years - origin])];
        foreach (var row in _rows)
        {
            row[0] = ContinuousUniform.Sample(random, 3000, 7000);
        }
    }

    public static AutofitOverride Thinned { get; } =
        Make.Few with
        {
            Chains = 2,
            SamplesPerChain = 50,
            MaxSamplesPerChain = 50,
            Thin = 4,
        };

    public Triangle AsPaid() => Make.Annual(Premium, _rows);

    public double At(Cell cell) =>
        _rows[cell.Period.Start.Year - 2001][cell.EvaluationDate.Year - cell.Period.Start.Year];

    /// <summary>Each origin's loss at an age, less its neighbours'.</summary>
    public double[] Surpluses(int age)
    {
        var column = Column(age);
        return [.. column.Select((loss, origin) => loss - Neighbours(column, origin))];
    }

    /// <summary>Call age by age, as a step depends on its neighbours' losses at its start.</summary>
    public void Develop(int age, Func<int, double> fromCase)
    {
        var column = Column(age);
        for (var origin = 0; origin < column.Length - 1; origin++)
        {
            _rows[origin][age + 1] = column[origin] + Change(column, origin, age, fromCase(origin));
        }
    }

    /// <summary>The priors that the truth came from, as a fit of the finished book must state them.</summary>
    public ModelConfig Config(int seed, params (string Key, double Value)[] more)
    {
        var jumps = TwoSpeedPriors.Terms["jump_intercept"].Location + SizeShift();
        return TwoSpeedPriors.With([("jump_intercept__loc", jumps), .. more]) with
        {
            Seed = seed,
            AutofitOverride = Thinned,
        };
    }

    public IEnumerable<KeyValuePair<string, double>> Ranks(Posterior draws, string prefix = "")
    {
        var truth = new Dictionary<string, double>(_truth);
        truth["jump_intercept"] += SizeShift();
        return [.. truth.Select(term => Rank(draws, prefix + term.Key, term.Value))];
    }

    public KeyValuePair<string, double> Rank(Posterior draws, string name, double truth) =>
        new(name, (draws[name].Count(draw => draw < truth) + _random.NextDouble()) / (draws.Count + 1));

    private static string Departure(int age) => $"departure_{12 * age}_{12 * (age + 1)}";

    private static double Neighbours(double[] column, int origin)
    {
        var weights = column.Select((_, other) => Math.Pow(0.75, Math.Abs(other - origin))).ToArray();
        return column.Zip(weights, (loss, weight) => loss * weight).Sum() / weights.Sum();
    }

    private double[] Column(int age) => [.. _rows[..(Years - age)].Select(row => row[age])];

    /// <summary>A fit takes the book's size from its losses. Only the intercept of the jumps depends on it.</summary>
    private double SizeShift()
    {
        var data = new LossData(AsPaid(), LossDefinition.Paid, null);
        return Math.Log(
            new ExpectedLosses(data, new Clock(1, 12), ExcludedCells.None, TwoSpeedVersion.First).Size / SimulatedSize
        );
    }

    private double Change(double[] column, int origin, int age, double fromCase)
    {
        var expected = Neighbours(column, origin);
        var own = column[origin];
        var volume = (own + expected) / 2;

        var time = age + 1.0;
        double Fall(Func<double, double> level) => Curve(time - 0.5, level) - Curve(time + 0.5, level);
        var omega = TwoSpeedPriors.DepartureUnit * (1 + Math.Exp(_truth["departure_size"]));
        var logFactor = Fall(Math.Sinh) + (omega * _truth[Departure(age)] * Fall(Math.Cosh));
        var trend = Math.Exp(_truth["origin_trend"] * (origin - ((Years - 1) / 2.0)));
        var z = SpecialFunctions.Logistic(
            SpecialFunctions.Logit(TwoSpeedPriors.PremiumWeight) + _truth["premium_shift"]
        );
        var mean = (double.Lerp(own, expected, z) * (Math.Exp(logFactor * trend) - 1)) + fromCase;
        var variance =
            volume
            * Math.Exp(_truth["sigma_intercept"] + (_truth["sigma_slope"] * (time + 1)))
            * Math.Pow(time, _truth["sigma_power"]);
        var rate = Math.Exp(_truth["jump_intercept"] + (_truth["jump_slope"] * (time + 1))) / TwoSpeedPriors.JumpUnit;
        var chance = 1 - Math.Exp(-volume / SimulatedSize * Fall(Math.Cosh) * rate);
        var shape = Math.Exp(_truth["jump_shape"]) / TwoSpeedPriors.JumpUnit;
        return _random.NextDouble() < chance ? Jump(mean / chance, variance / chance, shape) : 0;
    }

    private double Curve(double time, Func<double, double> level)
    {
        var beta = SpecialFunctions.Logistic(_truth["bondy_exp"]);
        var kappa = Math.Exp(_truth["curve_shape"]);
        var bent = (Math.Pow(2 * time, kappa) - 1) / (Math.Pow(3, kappa) - 1);
        var fast = Math.Exp(_truth["init_log_ata"]) * beta * beta / (1 - beta) * Math.Pow(beta, bent);
        var slowShare = Math.Pow(SpecialFunctions.Logistic(_truth["slow_exp"]), time - 4.5);
        return fast + (TwoSpeedPriors.SlowUnit * level(_truth["slow_level"]) * slowShare);
    }

    private double Jump(double mean, double variance, double shape)
    {
        var widthSquared = (shape * variance) + Math.Pow(mean / 0.95, 2);
        var mixing = InverseGaussian.Sample(_random, 1, widthSquared / variance);
        var even = variance * (1 - (mean * mean / widthSquared));
        return Normal.Sample(_random, mean * mixing, Math.Sqrt(even * mixing));
    }
}
