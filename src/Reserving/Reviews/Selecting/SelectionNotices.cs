using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Methods;

namespace Bondy.Reserving.Reviews.Selecting;

/// <summary>What a reader should know of a segment's fits, factors and selection.</summary>
internal sealed class SelectionNotices(MethodSet methods, IReadOnlyList<Selection> selections)
{
    private const int MostListed = 20;

    // Past this, under a tenth of the losses that have occurred is in the data.
    private const double LargestFactor = 10;

    private readonly MethodInputs _inputs = methods.Inputs;

    /// <param name="withoutEffect">The keys of the judgements that change nothing.</param>
    public List<Notice> All(IReadOnlyList<string> withoutEffect) =>
        [
            // The review lists its exclusions with their comments, so the fit's notice of them is left out.
            .. _inputs
                .Bondy.Main.Notices.Where(notice => notice.Code is not (SeriousNotices.NotProjected or "excluded"))
                .ExceptBy(_inputs.Segment.Notices.Select(notice => notice.Code), notice => notice.Code),
            .. _inputs.Segment.Notices,
            .. _inputs.Factors.SelectMany(factors => factors.Notices()),
            .. new LikelySlips(methods, selections).Notices(),
            .. _inputs.Segment.Origins.Zip(selections, OfYoungChainLadder).OfType<Notice>(),
            .. OfOrigins().Append(new OutsideClassical(methods, selections).Notice()).OfType<Notice>(),
            .. OfLosses(),
            .. OfJudgements(withoutEffect),
        ];

    private Notice?[] OfOrigins() =>
        [
            Note(
                SeriousNotices.NotProjected,
                "cannot be projected from so young an age, and are left out of the total. Type an ultimate for each",
                (_, selection) => selection.Ultimate is null
            ),
            Note(
                "no_range",
                "have an ultimate but no simulated range, so the total's range is too narrow",
                (_, selection) => selection is { Ultimate: not null, Source: null }
            ),
            Note(
                SeriousNotices.UltimateBelowPaid,
                "have a selected ultimate below what is paid. Unless you expect recoveries, change their selection",
                IsBelowPaid
            ),
            Note("method_replaced", "have no figure by the segment's method, and keep Bondy's", IsReplaced),
        ];

    /// <summary>A chain ladder with no tail gives the oldest origin what is paid, but for rounding.</summary>
    private static bool IsBelowPaid(SegmentOrigin origin, Selection selection) =>
        selection.Ultimate < origin.Paid - (1e-9 * Math.Abs(origin.Paid ?? 0))
        && selection.Ultimate != selection.Default;

    private static Notice Idle(string what, List<string> keys, string remedy) =>
        new(
            "judgement_without_effect",
            $"{what}: {string.Join(", ", keys.Take(MostListed))}. To make one count, {remedy}."
        );

    private bool IsReplaced(SegmentOrigin origin, Selection selection) =>
        _inputs.Assumptions.Method is { } method
        && selection.Source is not null
        && !selection.Weights.ContainsKey(method.Text)
        && _inputs.Assumptions.Origins?.GetValueOrDefault(origin.Name)
            is null
                or { Method: null, Weights: null, Ultimate: null };

    private Notice? OfYoungChainLadder(SegmentOrigin origin, Selection selection)
    {
        var ladders = selection
            .Weights.Where(weight => weight.Value > 0 && origin.EarnedShare < 1)
            .Select(weight => ReviewMethods.Named(weight.Key))
            .OfType<ReviewMethod>()
            .Where(method => method is ChainLadderMethod or BootstrapMethod);
        foreach (var losses in ladders.Select(method => method.Needs.Losses))
        {
            if (_inputs.FactorsOf(losses).Developed(origin) is { } own && own.FactorOfIncurred(origin) > LargestFactor)
            {
                var factor = own.FactorOfIncurred(origin);
                return new Notice(
                    SeriousNotices.YoungChainLadder,
                    $"Origin {origin.Name} is not over, and its selection rests on a chain ladder that multiplies "
                        + $"{losses.Word()} losses of {own.Latest.Loss:#,0.##} by {factor:#,0.#}. "
                        + "One claim more or less would move it far. Select Bondy or Bornhuetter-Ferguson for it."
                );
            }
        }

        return null;
    }

    private IEnumerable<Notice> OfLosses()
    {
        var bondy = _inputs.Bondy;
        if (bondy.Faults.TryGetValue(LossKinds.Both, out var fault))
        {
            yield return new Notice("one_loss_fitted", $"The two losses could not be fitted together. {fault}");
        }

        var priors = _inputs.Assumptions.ModelConfig?.Priors?.Keys ?? [];
        var unused = priors.Intersect(ModelType.GeneralizedBondy.KeysOfBothLosses).ToList();
        if (bondy.MainLosses != LossKinds.Both && unused.Count > 0)
        {
            yield return new Notice(
                "priors_unused",
                $"These priors are for a fit of paid and reported losses together, and only {bondy.MainLosses.Word()} "
                    + $"losses are fitted, so they change nothing: {string.Join(", ", unused)}."
            );
        }

        var both = ReviewMethods.On<BondyMethod>(LossKinds.Both).Name;
        if (
            selections.Any(selection => selection.Weights.ContainsKey(both))
            && _inputs.Factors.Where(loss => loss.IsJudged).ToList() is [var judged]
        )
        {
            var word = judged.History.Word;
            var weight = judged.History.IsPaid ? 1 - bondy.Main.CaseWeight : bondy.Main.CaseWeight;
            yield return new Notice(
                "one_loss_judged",
                $"Bondy on both gives {word} losses a weight of {100 * weight:0}%, so the factors that you chose for "
                    + $"them move it by only that share. For their full effect, select a method on {word} losses."
            );
        }
    }

    private IEnumerable<Notice> OfJudgements(IReadOnlyList<string> withoutEffect)
    {
        var byHold = IdleJudgements.ByHold(_inputs, withoutEffect);
        if (withoutEffect.Except(byHold).ToList() is { Count: > 0 } unused)
        {
            yield return Idle("These judgements change no selected ultimate", unused, "select a method that uses it");
        }

        if (byHold.Count > 0)
        {
            yield return Idle("The hold keeps these judgements from changing any ultimate", byHold, "set hold to none");
        }

        if (_inputs.Previous is not null)
        {
            var held =
                _inputs.Assumptions.Hold == Hold.Pattern
                    ? "The factors are held at the previous review's, but for any that are typed."
                    : "The ultimates of exposure already earned are held at the previous review's, but for origins whose "
                        + "selection you have changed.";
            yield return new Notice("held", $"{held} What that defers is under changed assumptions.");
        }
    }

    private Notice? Note(string code, string what, Func<SegmentOrigin, Selection, bool> applies)
    {
        var names = _inputs
            .Segment.Origins.Where((origin, at) => applies(origin, selections[at]))
            .Select(origin => origin.Name)
            .ToList();
        return names.Count > 0 ? new Notice(code, $"These origins {what}: {string.Join(", ", names)}.") : null;
    }
}
