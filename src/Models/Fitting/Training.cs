using Bondy.Models.Data;

namespace Bondy.Models.Fitting;

/// <summary>The data and options that a model is fitted to, and the notices raised on the way.</summary>
internal sealed class Training
{
    public const int FirstProjection = 1;
    public const int LatestProjection = 3;

    private const int FirstToFollowExposure = 3;

    private readonly ModelOptions _options;
    private readonly double _devLagIntercept;
    private readonly int _projection;
    private readonly string? _priorsVersion;

    /// <param name="priorsVersion">That of a stored fit, whose options may just say the latest.</param>
    public Training(
        ModelType type,
        Triangle triangle,
        ModelConfig config,
        int projection = LatestProjection,
        string? priorsVersion = null
    )
    {
        _projection = projection;
        _priorsVersion = priorsVersion;
        Type = type;
        Triangle = triangle;
        Config = config;
        _options = type.Defaults.With(config);
        _devLagIntercept = config.DevLagIntercept;
        LossDefinition = config.LossDefinition ?? type.DefaultLoss;
        Excluded = IsFirstProjection ? ExcludedCells.None : new ExcludedCells(config.Exclude ?? []);
        Data = Read(triangle, config.Slice);
        Counterpart = config.SupportingLoss is { } supporting ? Adjusted(RequireBeside(supporting)) : null;
        Notices.Add(Data.Notices);
        MiddleYear = (Data.Origins.Min(origin => origin.Year) + Data.Origins.Max(origin => origin.Year)) / 2;
    }

    public ModelType Type { get; }

    public Triangle Triangle { get; }

    public ModelConfig Config { get; }

    public LossDefinition LossDefinition { get; }

    public LossData Data { get; }

    /// <summary>The other loss, in a fit of two.</summary>
    public LossData? Counterpart { get; }

    public ExcludedCells Excluded { get; }

    /// <summary>
    /// A fit stored under the first rules of projection keeps its random numbers and premium weighting.
    /// </summary>
    public bool IsFirstProjection => _projection == FirstProjection;

    /// <summary>
    /// Earlier fits take premiums as stated, take underwriting years for accident years, and carry an origin that is
    /// not over only by the ratios seen at its age.
    /// </summary>
    public bool FollowsExposure => _projection >= FirstToFollowExposure;

    public NoticeLog Notices { get; } = new();

    /// <summary>Halfway between the first origin and the last.</summary>
    public double MiddleYear { get; }

    public AutofitOverride Autofit => Config.AutofitOverride ?? new AutofitOverride();

    public long Seed => Config.Seed ?? 0;

    /// <summary>The options as the type's own record, or as one of the groups that it derives from.</summary>
    public T Options<T>()
        where T : ModelOptions => (T)_options;

    /// <summary>The seed of one book's random numbers.</summary>
    public long SeedFor(LossData book) => IsFirstProjection ? Seed : Fingerprint.Seed(Seed, book);

    public LossData Read(Triangle triangle, IReadOnlyDictionary<string, string>? slice) =>
        Adjusted(new(triangle, LossDefinition, slice, IsFirstProjection ? null : Excluded, FollowsExposure));

    /// <summary>The losses as the model takes them.</summary>
    public LossData Adjusted(LossData data) =>
        Type.Adjust(data, Config, Excluded, _priorsVersion ?? Config.InformedPriorsVersion);

    /// <summary>The same fit, seen from the supporting loss. Of the user's priors it takes those that tie the two.</summary>
    public Training Swapped()
    {
        var ends = Counterpart?.Origins.SelectMany(origin => origin.Steps()).Select(StepSelection.End) ?? [];
        var config = Config with
        {
            LossDefinition = Config.SupportingLoss,
            SupportingLoss = LossDefinition,
            Priors = Config.Priors?.Where(prior => Type.KeysOfBothLosses.Contains(prior.Key)).ToDictionary(),
            Exclude = Config.Exclude?.Intersect(ends).ToList(),
        };
        return With(config);
    }

    /// <summary>Other options, under the same rules of projection.</summary>
    public Training With(ModelConfig config) => new(Type, Triangle, config, _projection, _priorsVersion);

    public double Age(double lag) => 1 + ((lag - _devLagIntercept) / 12);

    public FitReport Report(double decay, int stepsFitted) =>
        new()
        {
            ModelType = Type.Name,
            LossDefinition = LossDefinition,
            RecencyDecay = decay,
            Seed = Seed,
            StepsFitted = stepsFitted,
            ProjectionVersion = _projection,
        };

    private LossData RequireBeside(LossDefinition loss) =>
        Data.Beside(loss, Excluded)
        ?? throw new InputException(
            "missing_field",
            $"supporting_loss is {loss.Word()}, but no cell has a value for {loss.Field()}. "
                + $"Add {loss.Field()}, or leave supporting_loss out.",
            "supporting_loss"
        );
}
