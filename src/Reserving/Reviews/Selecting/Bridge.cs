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
        var alone = bondy.Alone(history);
        var fitted = alone is null ? factors.Pattern : factors.Over(factors.Of(alone.Factors));
        var simulated = methods[ReviewMethods.On<BondyMethod>(history.Kind)];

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
            alone?.IsRestated == true
                ? "Bondy's factors, fitted to the history as restated for the change in handling, in place of the averages."
                : "Bondy's fitted factors in place of the averages."
        );
        Add("tail", By(fitted), "Development past the last age in the data.");
        Add(
            "speed_trend",
            index => With(index, effects => effects with { Drift = 1, Offset = 0 }),
            "Later origins develop faster or slower than earlier ones."
        );
        Add(
            "calendar_drift",
            index => With(index, effects => effects with { Offset = 0 }),
            "The priors expect future development to run above or below the fitted past's."
        );
        Add(
            BridgeStep.PremiumWeighting,
            Weighted,
            "Origins lean on the loss ratio of their neighbours, and on any plan."
        );
        Add(
            "simulated_mean",
            simulated.Ultimate,
            "The mean of Bondy's simulations in place of one pattern's result. They differ most in a thin or skewed book."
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

        OriginEffects? EffectsOf(int index) => alone?.Effects.GetValueOrDefault(segment.Origins[index].Period);

        double? With(int index, Func<OriginEffects, OriginEffects> kept)
        {
            if (EffectsOf(index) is not { } all || factors.Developed(segment.Origins[index], fitted) is not { } own)
            {
                return null;
            }

            var effects = kept(all);
            var factor = own.Factor * effects.Trend * effects.Drift;
            var fromPremium = effects.Offset * (factor - 1);
            return segment.Origins[index].Incurred((own.Latest.Loss * factor) + fromPremium);
        }

        // An origin that is too young for the curve is expected at its neighbours' level from the start.
        double? Weighted(int index) =>
            segment.Origins[index].Premium switch
            {
                not > 0 => null,
                _ when EffectsOf(index) is null => simulated.Ultimate(index),
                _ => With(index, effects => effects),
            };

        Func<int, double?> By(Pattern pattern) =>
            index =>
                factors.Developed(segment.Origins[index], pattern) is var (latest, factor)
                    ? segment.Origins[index].Incurred(latest.Loss * factor)
                    : null;
    }
}
