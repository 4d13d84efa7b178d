using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>Every method of a review, in the order in which the outputs show them.</summary>
internal static class ReviewMethods
{
    public static IReadOnlyList<ReviewMethod> All { get; } =
    [
        new ChainLadderMethod(LossKinds.Paid),
        new ChainLadderMethod(LossKinds.Reported),
        new BornhuetterFergusonMethod(LossKinds.Paid),
        new BornhuetterFergusonMethod(LossKinds.Reported),
        new BenktanderMethod(LossKinds.Paid),
        new BenktanderMethod(LossKinds.Reported),
        new CapeCodMethod(LossKinds.Paid),
        new CapeCodMethod(LossKinds.Reported),
        new ExpectedLossRatioMethod(),
        new SettlementRateMethod(),
        new CaseAdequacyMethod(),
        new FrequencySeverityMethod(),
        new BootstrapMethod(),
        new BondyMethod(LossKinds.Paid),
        new BondyMethod(LossKinds.Reported),
        new BondyMethod(LossKinds.Both),
    ];

    public static ReviewMethod? Named(string name) => All.FirstOrDefault(method => method.Name == name);

    /// <summary>Like any choice in a request, it may be in any letter case, and without its underscores.</summary>
    public static ReviewMethod? Named(MethodName name) =>
        All.FirstOrDefault(method =>
            Letters(method.Name).Equals(Letters(name.Text), StringComparison.OrdinalIgnoreCase)
        );

    public static ReviewMethod On<TMethod>(LossKinds losses)
        where TMethod : ReviewMethod => All.OfType<TMethod>().Single(method => method.Needs.Losses == losses);

    /// <summary>A name that is not known stands for itself, and never for another method.</summary>
    public static string TitleOf(string name) => Named(name)?.Title ?? name;

    private static string Letters(string name) => name.Replace("_", "", StringComparison.Ordinal);
}
