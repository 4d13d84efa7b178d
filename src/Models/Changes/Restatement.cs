using Bondy.Models.Data;

namespace Bondy.Models.Changes;

/// <summary>
/// Puts a book's history on the footing of its latest diagonal, where its counts show that the handling of claims has
/// changed. Settlement comes first, since it moves the average case reserve too.
/// </summary>
internal sealed class Restatement(string? caseField, bool usesCase, bool mayRestate)
{
    // Judgement: the sd of a restatement's error as a share of the change, and of the share that the losses bear out.
    private const double ErrorShare = 0.15;
    private const double ShareSd = 0.3;

    private readonly NoticeLog _notices = new();
    private double _error;

    public static LossData Of(LossData data, ModelConfig config, ExcludedCells excluded)
    {
        var isReported = IncurredLosses.AreReported(data, config.IncurredIncludesIbnr, excluded);
        var withCase = isReported ? LossDefinition.Incurred : LossDefinition.Reported;
        var usesCase = config.LossDefinition == withCase || config.SupportingLoss == withCase;
        if (data.Field != LossDefinition.Paid.Field() && data.Field != withCase.Field())
        {
            return data;
        }

        var restatement = new Restatement(
            data.Holds(withCase) ? withCase.Field() : null,
            usesCase,
            config.RestateHistory != false
        );
        return restatement.Apply(data, excluded);
    }

    /// <summary>
    /// The share of a restatement that the losses bear out: the slope of their link ratios on the distortion that it
    /// would remove. Claims that close sooner for nothing, say, move the counts and not the money.
    /// </summary>
    private static Slope BorneOut(List<ClaimHistory> book, List<ClaimHistory> restated, Func<ClaimCell, double?> loss)
    {
        var steps = book.SelectMany(history => history.Steps)
            .Zip(restated.SelectMany(history => history.Steps))
            .Select(pair => (Step: pair.First, Actual: LogRatio(pair.First), Restated: LogRatio(pair.Second)))
            .Where(step => double.IsFinite(step.Actual - step.Restated))
            .ToList();

        // Ratios scatter more at the ages where they are large.
        var sizes = steps
            .GroupBy(step => step.Step.From.Age)
            .ToDictionary(age => age.Key, age => 0.01 + age.Average(step => Math.Abs(step.Actual)));
        var measurements = steps.ConvertAll(step => new Measurement(
            (step.Step.From.Age, step.Step.To.Age),
            step.Step.To.Time,
            step.Actual,
            1 / sizes[step.Step.From.Age]
        ));
        return new AgeRegression(measurements).Slope(
            [.. steps.Select(step => step.Actual - step.Restated)],
            SteadyTrend.None
        );

        double LogRatio((ClaimCell From, ClaimCell To) step) => Math.Log((loss(step.To) / loss(step.From)) ?? 0);
    }

    /// <summary>Under a prior that the restatement is right.</summary>
    private static double Share(Slope borneOut) =>
        Math.Clamp(1 + ((borneOut.Mean - 1) * ShareSd * ShareSd / ((ShareSd * ShareSd) + borneOut.Variance)), 0, 1);

    private static ClaimCell Blend(ClaimCell own, ClaimCell restated, double weight) =>
        own with
        {
            Paid = double.Lerp(own.Paid, restated.Paid, weight),
            Case = own.Case + (weight * (restated.Case - own.Case)),
            Open = own.Open + (weight * (restated.Open - own.Open)),
            Counts =
                own.Counts is { } counts && restated.Counts is { } moved
                    ? counts with
                    {
                        Closed = double.Lerp(counts.Closed, moved.Closed, weight),
                    }
                    : own.Counts,
        };

    private static Origin WithHistory(Origin origin, ClaimHistory? history, bool isPaid)
    {
        var losses = (history?.Cells ?? []).ToDictionary(cell => cell.Date, cell => isPaid ? cell.Paid : cell.Reported);
        return origin with { Observations = [.. origin.Observations.Select(Restated)] };

        Observation Restated(Observation cell) =>
            cell.Date < origin.LatestKnown.Date && losses.GetValueOrDefault(cell.Date) is { } loss
                ? cell with
                {
                    Loss = loss,
                    Value = Value.Of(loss),
                }
                : cell;
    }

    private LossData Apply(LossData data, ExcludedCells excluded)
    {
        var slices = ClaimHistory.Of(data, caseField, excluded).GroupBy(history => history.Origin.Slice);
        var restated = slices
            .SelectMany(slice => Restate([.. slice]))
            .ToDictionary(history => (history.Origin.Slice, history.Origin.Period));
        var isPaid = data.Field != caseField;
        var origins = data.Origins.Select(origin =>
            WithHistory(origin, restated.GetValueOrDefault((origin.Slice, origin.Period)), isPaid)
        );
        return data.Adjusted(_error > 0 ? origins : data.Origins, _notices.ToList(), _error);
    }

    private List<ClaimHistory> Restate(List<ClaimHistory> book)
    {
        var cells = book.SelectMany(history => history.Earned).ToList();
        var hasClosed = cells.Count > 0 && cells.TrueForAll(cell => cell.Counts is not null);
        var hasOpen = cells.Count > 0 && cells.TrueForAll(cell => cell.Open is not null);
        ChangeNotices.NoteCounts(book, hasClosed, hasOpen, _notices);
        var restated = hasClosed ? ForSettlement(book) : book;
        if (usesCase && hasOpen)
        {
            return ForCaseAdequacy(restated);
        }

        if (!hasClosed && CaseAdequacy.ChangeAgainstPaid(book) is { } change)
        {
            WarnWithoutCounts(book, change);
        }

        return restated;
    }

    private List<ClaimHistory> ForSettlement(List<ClaimHistory> book)
    {
        if (SettlementRates.Change(book) is not { } change)
        {
            return book;
        }

        var restated = mayRestate ? SettlementRates.Restated(book) : null;
        var weight = restated is null ? 0 : change.Weight * Share(BorneOut(book, restated, cell => cell.Paid));
        _notices.Add([ChangeNotices.Settlement(book, change, weight)]);
        return Blend(book, restated ?? book, change, weight);
    }

    /// <summary>The book is already at one speed of settlement, unless the user forbade that.</summary>
    private List<ClaimHistory> ForCaseAdequacy(List<ClaimHistory> book)
    {
        if (CaseAdequacy.Change(book) is not { } change)
        {
            return book;
        }

        var restated = CaseAdequacy.Restated(book, change);
        var weight = mayRestate ? change.Weight * Share(BorneOut(book, restated, cell => cell.Reported)) : 0;
        _notices.Add([ChangeNotices.CaseAdequacy(book, change, weight)]);
        return Blend(book, restated, change, weight);
    }

    /// <summary>Stronger case reserves would show in the reported link ratios, and faster settlement hardly would.</summary>
    private void WarnWithoutCounts(List<ClaimHistory> book, ChangePoint change)
    {
        var isCase = BorneOut(book, CaseAdequacy.Restated(book, change), cell => cell.Reported).Mean > 0.5;
        if (usesCase || !isCase)
        {
            _notices.Add([ChangeNotices.WithoutCounts(book, change, isCase)]);
        }
    }

    private List<ClaimHistory> Blend(
        List<ClaimHistory> book,
        List<ClaimHistory> restated,
        ChangePoint change,
        double weight
    )
    {
        _error = double.Hypot(_error, ErrorShare * weight * change.Size);
        return
        [
            .. book.Zip(restated, (own, other) =>
                own with
                {
                    Cells = [.. own.Cells.Zip(other.Cells, (cell, moved) => Blend(cell, moved, weight))],
                }
            ),
        ];
    }
}
