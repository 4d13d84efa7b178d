namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>
/// The terms and constants with which a version of the priors was built. A fit keeps its version's for ever, so the
/// values here never change: a new version is a line in <see cref="All"/> that sets those in which it differs.
/// </summary>
/// <remarks>Each constant's remark is its source. Times are in years of the book's <see cref="Clock"/>.</remarks>
internal sealed record TwoSpeedVersion(string Name, Term LastTerm)
{
    /// <summary>The first version with two-speed priors.</summary>
    public static TwoSpeedVersion First { get; } = new("schedule-p-2007", Term.PremiumShift);

    /// <summary>It has a trend for the late ages, and uses claim counts and the plan.</summary>
    public static TwoSpeedVersion Second { get; } =
        new("schedule-p-2007-v2", Term.LateOriginTrend)
        {
            LateTime = 1.5,
            HoldsTrends = true,
            LiftsEmptyOrigins = true,
            DriftScalesPayments = true,
            FollowsPaidDirection = true,
            RestatesHistory = true,
            PlanShapeWeight = 1,
            PlanLevelWeight = 0.3,
            LineCorrelation = 0.15,
        };

    /// <summary>Oldest first. The oldest has plain priors, to which a user may add two-speed keys.</summary>
    public static IReadOnlyList<TwoSpeedVersion> All { get; } =
    [First with { Name = IndustryPriors.First }, First, Second];

    /// <summary>That of a version of the priors, by any name that informed_priors_version takes.</summary>
    public static TwoSpeedVersion Named(string? priorsVersion) =>
        All.Single(version => version.Name == IndustryPriors.VersionNamed(priorsVersion));

    public int TermCount => (int)LastTerm + 1;

    public int CorrelationCount => TermCount * (TermCount - 1) / 2;

    public IEnumerable<Term> Terms => Enum.GetValues<Term>().Take(TermCount);

    // The clock

    /// <summary>How far a book's mean lag of development may be from its line's, on a log scale.</summary>
    /// <remarks>Judgement.</remarks>
    public double UsualTimeSpread { get; init; } = 0.15;

    /// <summary>How far a book's speed may be from 1, on a log scale.</summary>
    /// <remarks>Judgement.</remarks>
    public double UsualSpeedSpread { get; init; } = 1;

    /// <summary>The step between the log speeds that are tried.</summary>
    /// <remarks>Judgement.</remarks>
    public double SpeedStep { get; init; } = 0.1;

    // The curve

    /// <summary>The time at which the slow level is stated, where the data shows it whatever its decay.</summary>
    /// <remarks>Judgement: about the middle of Schedule P's ten years.</remarks>
    public double SlowAnchor { get; init; } = 4.5;

    /// <summary>The sd with which the prior falls away past usual_log_development.</summary>
    /// <remarks>Judgement.</remarks>
    public double ExcessSpread { get; init; } = 0.4;

    /// <summary>The most bands of lag that have a departure each.</summary>
    /// <remarks>Judgement.</remarks>
    public int MostBands { get; init; } = 12;

    /// <summary>The largest size of a departure that no data pins, so that it stays well short of the curve.</summary>
    /// <remarks>Judgement.</remarks>
    public double LargestUnseenDeparture { get; init; } = 0.3;

    /// <summary>The time at which the tail starts.</summary>
    /// <remarks>Schedule P ends at an age of 120 months.</remarks>
    public double EndOfIndustryData { get; init; } = 9.5;

    /// <summary>Where the log tail factor levels off, since a lognormal one would have no finite mean.</summary>
    /// <remarks>Judgement.</remarks>
    public double LargestLogTail { get; init; } = 1.2;

    /// <summary>The years that the industry's origins span. A longer book's trend cannot be as steep.</summary>
    /// <remarks>Schedule P has ten accident years.</remarks>
    public double IndustrySpan { get; init; } = 9;

    /// <summary>The time from which late_origin_trend adds to origin_trend.</summary>
    /// <remarks>The end of an accident year's first link, which has the most steps and so would set one trend.</remarks>
    public double LateTime { get; init; } = double.PositiveInfinity;

    /// <summary>Whether a trend across origins stops where the data does.</summary>
    /// <remarks>Chosen by backtest on two thirds of Schedule P's insurers.</remarks>
    public bool HoldsTrends { get; init; }

    /// <summary>Whether a book whose payments have never fallen is denied a tail that falls.</summary>
    /// <remarks>Judgement.</remarks>
    public bool FollowsPaidDirection { get; init; }

    // What a triangle may also hold

    /// <summary>Whether changes in settlement and in case reserving are looked for, and restated.</summary>
    /// <remarks>Berquist and Sherman (1977).</remarks>
    public bool RestatesHistory { get; init; }

    /// <summary>The power to which the plan's differences between origins scale their premiums.</summary>
    /// <remarks>The best of the builder's backtest, with the insurers' first estimates for plans.</remarks>
    public double PlanShapeWeight { get; init; }

    /// <summary>The weight of the plan's level in the expected loss of an origin with nothing developed.</summary>
    /// <remarks>Half of the same backtest's best, since first estimates know more than a plan does.</remarks>
    public double PlanLevelWeight { get; init; }

    /// <summary>The correlation between the reserves of one insurer's lines: a review's default.</summary>
    /// <remarks>Measured on Schedule P by the builder.</remarks>
    public double LineCorrelation { get; init; }

    // Expected losses, and the size of a book

    /// <summary>The weight that a neighbour keeps for each year of distance.</summary>
    /// <remarks>Gluck (1997).</remarks>
    public double NeighbourDecay { get; init; } = 0.75;

    /// <summary>A rough pattern, 1 - exp(-t / this), sizes a book and stands in for empty neighbours.</summary>
    /// <remarks>Judgement.</remarks>
    public double RoughYears { get; init; } = 1.5;

    /// <summary>Nothing paid is weak evidence, so a neighbour counts as at least this share of the usual.</summary>
    /// <remarks>Judgement.</remarks>
    public double LeastShare { get; init; } = 0.12;

    /// <summary>The same in the thinnest book.</summary>
    /// <remarks>Judgement.</remarks>
    public double LeastShareWhenThin { get; init; } = 0.4;

    /// <summary>Whether an origin below that floor leans on it even in a book with no premium.</summary>
    /// <remarks>Judgement.</remarks>
    public bool LiftsEmptyOrigins { get; init; }

    /// <summary>A book with empty cells and fewer moving steps than this is thin.</summary>
    /// <remarks>Judgement.</remarks>
    public double EnoughMovingSteps { get; init; } = 15;

    /// <summary>The loss ratio that a thin book's is blended with.</summary>
    /// <remarks>Judgement.</remarks>
    public double OrdinaryLossRatio { get; init; } = 0.6;

    /// <summary>Its weight in the thinnest book, in mean premiums.</summary>
    /// <remarks>Judgement.</remarks>
    public double OrdinaryWeight { get; init; } = 0.5;

    // Noise

    /// <summary>As a share of the book's size. An origin with next to no loss can still have a claim.</summary>
    /// <remarks>Judgement.</remarks>
    public double LeastVolume { get; init; } = 0.005;

    /// <summary>The sd of rounding, over the smallest change. Without it, equal changes have endless density.</summary>
    /// <remarks>Judgement.</remarks>
    public double RoundingShare { get; init; } = 0.3;

    /// <summary>The least sd of rounding, as a share of the book's size.</summary>
    /// <remarks>Judgement.</remarks>
    public double FinestRounding { get; init; } = 1e-6;

    /// <summary>The largest.</summary>
    /// <remarks>Judgement.</remarks>
    public double CoarsestRounding { get; init; } = 0.01;

    /// <summary>Past the data the log variance falls at least this fast, or it would add up to infinity.</summary>
    /// <remarks>Judgement.</remarks>
    public double SlowestVarianceSlope { get; init; } = -0.05;

    /// <summary>The run-off's noise is summed in pieces that grow by this share of the time since it began.</summary>
    /// <remarks>Judgement.</remarks>
    public double PieceGrowth { get; init; } = 0.5;

    /// <summary>The time up to which it is summed.</summary>
    /// <remarks>Judgement.</remarks>
    public double LastTime { get; init; } = 80;

    /// <summary>A systemic error compounds, so it levels off at this share of a step's volume.</summary>
    /// <remarks>Judgement.</remarks>
    public double LargestSystemicShare { get; init; } = 0.5;

    /// <summary>Whether the calendar drift scales future payments, and not their log factors.</summary>
    /// <remarks>On the log factors it compounds, and so inflates the mean and the range of a slow book.</remarks>
    public bool DriftScalesPayments { get; init; }

    /// <summary>The share of the shared shock that is still to come after each year of lag.</summary>
    /// <remarks>Judgement.</remarks>
    public double ShockDecay { get; init; } = 0.7;

    // Two losses

    /// <summary>The fewest draws from which each loss's standalone ultimate is found.</summary>
    /// <remarks>Judgement.</remarks>
    public int StandaloneDraws { get; init; } = 250;

    /// <summary>How many sds apart the standalone ultimates may be before they start to conflict.</summary>
    /// <remarks>One clean Schedule P book in ten is further apart.</remarks>
    public double UsualDistance { get; init; } = 1;

    /// <summary>How many make a clear conflict.</summary>
    /// <remarks>One clean Schedule P book in two hundred is further apart.</remarks>
    public double ClearDistance { get; init; } = 2;

    /// <summary>The book's rates and its variances are separate evidence of one thing; each counts this much.</summary>
    /// <remarks>Judgement.</remarks>
    public double EvidenceShare { get; init; } = 0.5;

    /// <summary>The sd of the log odds in a clear conflict, which puts most weight near 0 or 1.</summary>
    /// <remarks>Judgement.</remarks>
    public double ConflictSpread { get; init; } = 3;
}
