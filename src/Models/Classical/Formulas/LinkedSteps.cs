using Bondy.Models.Data;

namespace Bondy.Models.Classical.Formulas;

/// <summary>A loss's steps, arranged in links of the usual length.</summary>
/// <param name="Steps">By link, oldest origin first.</param>
/// <param name="Irregular">How many steps belong to no link, such as those into a short last diagonal.</param>
internal sealed record LinkedSteps(IReadOnlyList<Link> Links, IReadOnlyList<List<Step>> Steps, int Irregular)
{
    public static LinkedSteps Of(IReadOnlyList<Step> steps)
    {
        var byLags = steps.GroupBy(step => step.Lags).ToList();
        var links = steps.Count > 0 ? Link.Grid(steps) : [];
        var linked = links.ConvertAll(link => byLags.Find(alike => link.Matches(alike.First()))?.ToList() ?? []);
        return new LinkedSteps(links, linked, steps.Count - linked.Sum(own => own.Count));
    }

    public static LinkedSteps Of(LossData data) => Of([.. data.Origins.SelectMany(origin => origin.Steps())]);
}
