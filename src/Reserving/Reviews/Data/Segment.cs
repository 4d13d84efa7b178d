using System.Security.Cryptography;
using Bondy.Models.Data;

namespace Bondy.Reserving.Reviews.Data;

/// <param name="Date">Of its latest paid loss, or else of its latest reported one. Both amounts are at that date.</param>
internal sealed record SegmentOrigin(Period Period, DateOnly Date, double? Paid, double? Reported)
{
    public string Name { get; } = Period.ToString();

    /// <summary>Earned by its date.</summary>
    public double? Premium { get; init; }

    public double EarnedShare { get; init; } = 1;

    public double? ClosedCount { get; init; }

    public double? OpenCount { get; init; }

    /// <summary>As the triangle states it.</summary>
    public double? PlannedLossRatio { get; init; }

    public double Age => Math.Round(Period.Lag(Date) + Period.LengthInMonths, 6);

    /// <summary>The part of a whole period's ultimate that has been incurred, which is at least what is paid.</summary>
    public double Incurred(double ultimate) =>
        EarnedShare < 1 ? Math.Max(EarnedShare * ultimate, Paid ?? double.NegativeInfinity) : ultimate;
}

/// <summary>One slice of a book, with the losses that a review can use.</summary>
internal sealed class Segment
{
    /// <exception cref="InputException">It has no losses to review.</exception>
    public Segment(string name, Slice slice, bool? incurredIncludesIbnr)
    {
        Name = name;
        Metadata = slice.Metadata;
        var cumulative = new Triangle(slice).ToCumulative();
        Triangle = cumulative.Where(cell => !cell.Values.Any(field => field.Value.HasDraws));
        if (Triangle.Cells.Count() < slice.Cells.Count)
        {
            Notices.Add(new Notice("draws_left_out", "Cells that hold draws are predictions, and are not reviewed."));
        }

        var held = Enum.GetValues<LossDefinition>()
            .Where(loss => Triangle.Cells.Any(cell => cell.Values[loss.Field()].IsNumber))
            .ToDictionary(loss => loss, loss => new LossData(Triangle, loss, null));
        if (held.Count == 0)
        {
            throw new InputException(
                "missing_field",
                "No cell has a value for paid_loss, reported_loss or incurred_loss. Add one, or name its column with columns."
            );
        }

        Paid = held.TryGetValue(LossDefinition.Paid, out var paid) ? new LossHistory(LossDefinition.Paid, paid) : null;
        Reported = ChooseReported(held, incurredIncludesIbnr);
        Histories = [.. new[] { Paid, Reported }.OfType<LossHistory>()];
        Counts = new ClaimCounts(Histories[0].Data);
        Claims = Paid is null ? null : new SegmentClaims(Paid, Counts);
        var plans = new PlannedLossRatios(Histories[0].Data);
        var periods = Histories.SelectMany(history => history.Origins.Keys).Distinct().Order();
        Origins = [.. periods.Select(period => OriginOf(period, plans))];
        Valuation = Origins.Max(origin => origin.Date);
        var readings = Histories.SelectMany(history => history.Data.Notices);
        Notices.AddRange(readings.Where(notice => notice.Code == Earning.PremiumForWholePeriod).Take(1));

        using var bytes = new MemoryStream();
        Trib.Write(bytes, Triangle);
        Digest = Convert.ToHexString(SHA256.HashData(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
    }

    public string Name { get; }

    public Metadata Metadata { get; }

    /// <summary>Cumulative, and facts only.</summary>
    public Triangle Triangle { get; }

    public LossHistory? Paid { get; }

    public LossHistory? Reported { get; }

    public ClaimCounts Counts { get; }

    /// <summary>Null without paid losses.</summary>
    public SegmentClaims? Claims { get; }

    /// <summary>Those of the two that it has, paid first.</summary>
    public IReadOnlyList<LossHistory> Histories { get; }

    public IReadOnlyList<SegmentOrigin> Origins { get; }

    public DateOnly Valuation { get; }

    public List<Notice> Notices { get; } = [];

    /// <summary>Equal for equal cells, to find earlier work by.</summary>
    public string Digest { get; }

    private LossHistory? ChooseReported(Dictionary<LossDefinition, LossData> held, bool? includesIbnr)
    {
        if (held.TryGetValue(LossDefinition.Reported, out var reported))
        {
            return new LossHistory(LossDefinition.Reported, reported);
        }

        if (!held.TryGetValue(LossDefinition.Incurred, out var incurred))
        {
            return null;
        }

        if (IncurredLosses.AreReported(incurred, includesIbnr, ExcludedCells.None))
        {
            return new LossHistory(LossDefinition.Incurred, incurred);
        }

        var use = Paid is null ? "so the IBNR here is only its further change" : "so it is not used";
        Notices.Add(
            new Notice(
                "incurred_includes_ibnr",
                $"incurred_loss is taken to include IBNR, {use}. If it is paid plus case reserves, "
                    + "set incurred_includes_ibnr to false in the segment's model_config."
            )
        );
        return Paid is null ? new LossHistory(LossDefinition.Incurred, incurred) : null;
    }

    private SegmentOrigin OriginOf(Period period, PlannedLossRatios plans)
    {
        var main = Histories.First(history => history.Origins.ContainsKey(period));
        var origin = main.Origins[period];
        var date = origin.Latest.Date;
        return new SegmentOrigin(period, date, Paid?.At(period, date), Reported?.At(period, date))
        {
            Premium = origin.EarnedPremium,
            EarnedShare = origin.EarnedShare,
            ClosedCount = Counts.Closed(origin, date),
            OpenCount = Counts.Open(origin, date),
            PlannedLossRatio = plans.Of(origin),
        };
    }
}
