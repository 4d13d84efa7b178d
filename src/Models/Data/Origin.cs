namespace Bondy.Models.Data;

/// <param name="Loss">The amount, or the mean of its draws.</param>
internal readonly record struct Observation(DateOnly Date, double Lag, double Loss, Value Value);

/// <summary>One origin period of one slice, with its cumulative losses in date order.</summary>
/// <param name="Slice">The slice's position in the triangle.</param>
/// <param name="StatedPremium">The latest premium stated, if any.</param>
internal sealed record Origin(int Slice, Period Period, IReadOnlyList<Observation> Observations, Value StatedPremium)
{
    /// <summary>The premium that its losses are set against: the whole period's, or a stand-in.</summary>
    public double Premium { get; init; }

    /// <summary>The stated premium, carried to the end of a period that is not over.</summary>
    public double? WholePremium { get; init; }

    /// <summary>The part of it that is earned at the latest fact.</summary>
    public double? EarnedPremium { get; init; }

    /// <summary>The share of the period's losses that has occurred by the latest fact.</summary>
    public double EarnedShare { get; init; } = 1;

    /// <summary>The whole period's losses as planned, for a model that leans on the plan.</summary>
    public double? PlannedUltimate { get; init; }

    public bool IsUnexpired => EarnedShare < 1;

    /// <summary>False when the premium is borrowed from other origins: enough to predict, but not to fit.</summary>
    public bool HasOwnPremium { get; init; } = true;

    public Observation Latest => Observations[^1];

    /// <summary>The latest cell that is a fact. Later ones hold an earlier model's draws.</summary>
    public Observation LatestKnown => Observations.LastOrDefault(observation => !observation.Value.HasDraws, Latest);

    /// <summary>The cells up to the latest fact.</summary>
    public IEnumerable<Observation> Facts
    {
        get
        {
            var last = LatestKnown.Date;
            return Observations.TakeWhile(cell => cell.Date <= last);
        }
    }

    /// <summary>The middle of the period, in years.</summary>
    public double Year => (Months.Between(DateOnly.MinValue, Period.End) - (Period.LengthInMonths / 2)) / 12;

    public CellReference CellAt(DateOnly date) => new(Slice, Period.Start, date);

    public IEnumerable<Step> Steps() => Observations.Zip(Observations.Skip(1), (from, to) => new Step(this, from, to));
}

/// <summary>Two consecutive observed cells of one origin.</summary>
internal sealed record Step(Origin Origin, Observation From, Observation To)
{
    public double Weight { get; init; } = 1;

    public double Ratio => To.Loss / From.Loss;

    public (double From, double To) Lags => (Math.Round(From.Lag, 9), Math.Round(To.Lag, 9));

    public CellReference Cell => Origin.CellAt(To.Date);
}
