using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>What a method cannot do without. If the segment lacks it, the method says so and has no figures.</summary>
/// <param name="LinkRatios">Of each of those losses.</param>
internal sealed record MethodNeeds(LossKinds Losses, bool LinkRatios = false);

/// <summary>One way to estimate each origin's ultimate. <see cref="ReviewMethods"/> lists them.</summary>
/// <param name="name">As in JSON.</param>
internal abstract class ReviewMethod(string name, string title, MethodNeeds needs)
{
    public string Name { get; } = name;

    public string Title { get; } = title;

    public MethodNeeds Needs { get; } = needs;

    /// <summary>Whether its figures come from random draws, which the workbook marks.</summary>
    public virtual bool IsSimulated => false;

    /// <summary>Its table in the workbook. Without one, its ultimates stand there as values.</summary>
    public virtual FormulaTable? Formulas => null;

    /// <summary>Called only when its needs are met.</summary>
    public abstract Estimate Estimate(MethodInputs inputs);
}

/// <summary>A method on the selected factors of one loss, which comes once for paid and once for reported.</summary>
internal abstract class FactorMethod(LossKinds loss, string name, string title)
    : ReviewMethod($"{loss.Word()}_{name}", $"{loss} {title}", new MethodNeeds(loss, LinkRatios: true))
{
    protected LossKinds Loss => Needs.Losses;
}
