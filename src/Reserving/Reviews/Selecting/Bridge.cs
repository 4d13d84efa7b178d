using Bondy.Models.Classical.Formulas;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Fits;
using Bondy.Reserving.Reviews.Methods;

namespace Bondy.Reserving.Reviews.Selecting;

/// <summary>Goes from the chain ladder to the selection, changing one thing at a time.</summary>
internal static class Bridge
{
    public static List<BridgeStep> Of(
        Segment segment,
        MethodSet methods,
        Simulations bondy,
        IReadOnlyList<Selection> selections
    )
    {
        var origins = segment.Origins.Index().Where(origin => selections[origin.Index].Ultimate is not null).ToList();
        var isPaid = origins.TrueForAll(origin => origin.Item.Paid is not null);
        var factors = methods.Inputs.Factors[isPaid ? 0 : ^1];
        var history = factors.History;
        var ladder = ReviewMethods.On<ChainLadderMethod>(history.Kind);
        var fitted = bondy.Alone(history) is { } alone ? factors.Over(factors.Of(alone.Factors)) : factors.Pattern;

        // An origin that a step cannot project stays where the last one left it.
        var ultimates = segment.Origins.Select(origin => (isPaid ? origin.Paid : origin.Reported) ?? 0).ToArray();
        var steps = new List<BridgeStep>();
        Add(
            ladder.Name,
            methods[ladder].Ultimate,
            $"The {history.Word} chain ladder's {(isPaid ? "unpaid" : "IBNR")}, with your judgements."
        );
        Add(
            "fitted_factors",
            By(fitted.With(fitted.Factors, factors.Pattern.Tail)),
            "Bondy's fitted factors in place of the averages."
        );
        Add("tail", By(fitted), "Development past the last age in the data.");
        Add(
            "premium_weighting",
            methods[ReviewMethods.On<BondyMethod>(history.Kind)].Ultimate,
            "Origins lean on their premium and neighbours, and follow any trend in speed."
        );
        if (segment.Histories.Count > 1)
        {
            Add("reported_losses", index => selections[index].Default, "Paid and reported losses run to one ultimate.");
        }

        Add("selections", index => selections[index].Ultimate, "Methods and ultimates that you selected, or held.");
        return steps;

        void Add(string name, Func<int, double?> ultimate, string description)
        {
            var amount = 0.0;
            foreach (var (index, _) in origins)
            {
                var next = ultimate(index) ?? ultimates[index];
                amount += next - ultimates[index];
                ultimates[index] = next;
            }

            steps.Add(new BridgeStep(name, amount, description));
        }

        Func<int, double?> By(Pattern pattern) =>
            index =>
                factors.Developed(segment.Origins[index], pattern) is var (latest, factor)
                    ? segment.Origins[index].Incurred(latest.Loss * factor)
                    : null;
    }
}
