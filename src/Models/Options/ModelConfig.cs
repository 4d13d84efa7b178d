using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Bondy.Models.Options;

namespace Bondy.Models;

/// <summary>
/// Options given for a fit, of whichever model type. A type accepts an option that it does not use only at its default.
/// Each type's own record, such as <see cref="GeneralizedBondyOptions"/>, declares and describes its options and
/// converts to this; the properties here are a fixed shorthand for some of them.
/// </summary>
public sealed record ModelConfig
{
    // By the name of the property that declares each.
    private ImmutableDictionary<string, object> _given = ImmutableDictionary<string, object>.Empty;

    public LossDefinition? LossDefinition
    {
        get => Get<LossDefinition?>();
        init => Set(value);
    }

    public LossFamily LossFamily
    {
        get => Get<LossFamily>();
        init => Set(value);
    }

    public RecencyDecay? RecencyDecay
    {
        get => Get<RecencyDecay?>();
        init => Set(value);
    }

    public string? LineOfBusiness
    {
        get => Get<string?>();
        init => Set(value);
    }

    public string? InformedPriorsVersion
    {
        get => Get<string?>();
        init => Set(value);
    }

    public IReadOnlyDictionary<string, PriorValue>? Priors
    {
        get => Get<IReadOnlyDictionary<string, PriorValue>?>();
        init => Set(value);
    }

    public bool PriorOnly
    {
        get => Get<bool>();
        init => Set(value);
    }

    public long? Seed
    {
        get => Get<long?>();
        init => Set(value);
    }

    public double MinRelPred
    {
        get => Get<double>();
        init => Set(value);
    }

    public double DevLagIntercept
    {
        get => Get<double>();
        init => Set(value);
    }

    public IReadOnlyList<double>? FitWindow
    {
        get => Get<IReadOnlyList<double>?>();
        init => Set(value);
    }

    public IReadOnlyList<ExcludedCell>? Exclude
    {
        get => Get<IReadOnlyList<ExcludedCell>?>();
        init => Set(value);
    }

    public IReadOnlyDictionary<string, string>? Slice
    {
        get => Get<IReadOnlyDictionary<string, string>?>();
        init => Set(value);
    }

    public AutofitOverride? AutofitOverride
    {
        get => Get<AutofitOverride?>();
        init => Set(value);
    }

    public bool UseLinearNoise
    {
        get => Get<bool>();
        init => Set(value);
    }

    public bool UseMultivariate
    {
        get => Get<bool>();
        init => Set(value);
    }

    public bool SigmaVolume
    {
        get => Get<bool>();
        init => Set(value);
    }

    public bool UseVolumeWeighting
    {
        get => Get<bool>();
        init => Set(value);
    }

    public IReadOnlyList<double>? AtaFactors
    {
        get => Get<IReadOnlyList<double>?>();
        init => Set(value);
    }

    public double DevelopmentResolution
    {
        get => Get<double>();
        init => Set(value);
    }

    public double DevelopmentOffset
    {
        get => Get<double>();
        init => Set(value);
    }

    internal LossDefinition? SupportingLoss
    {
        get => Get<LossDefinition?>();
        init => Set(value);
    }

    internal bool? IncurredIncludesIbnr
    {
        get => Get<bool?>();
        init => Set(value);
    }

    internal bool? RestateHistory
    {
        get => Get<bool?>();
        init => Set(value);
    }

    public bool Equals(ModelConfig? other) =>
        other is not null && ModelOption.All.All(option => Equals(ValueOf(option), other.ValueOf(option)));

    public override int GetHashCode() =>
        ModelOption.All.Aggregate(0, (hash, option) => HashCode.Combine(hash, ValueOf(option)));

    /// <summary>Null for an option that is left out.</summary>
    internal object? Given(string property) => _given.GetValueOrDefault(property);

    internal object? ValueOf(ModelOption option) => Given(option.Property.Name) ?? option.Default;

    /// <summary>Only for a configuration that is still being made.</summary>
    internal void Set(object? value, [CallerMemberName] string property = "") =>
        _given = value is null ? _given.Remove(property) : _given.SetItem(property, value);

    private T? Get<T>([CallerMemberName] string property = "") => (T?)ValueOf(ModelOption.Of(property));
}
