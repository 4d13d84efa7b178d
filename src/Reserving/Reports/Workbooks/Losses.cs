using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>A segment's paid or reported losses, with the judgements on them.</summary>
internal sealed class Losses(bool isPaid, LinkRatioTable table, FactorJudgements? judgements)
{
    /// <summary>Ages closer than this, in months, are the same.</summary>
    public const double SameAge = 1e-6;

    public LinkRatioTable Table { get; } = table;

    public FactorJudgements? Judgements { get; } = judgements;

    public string Word => isPaid ? "paid" : "reported";

    public Method ChainLadder => isPaid ? Method.PaidChainLadder : Method.ReportedChainLadder;

    public Method BornhuetterFerguson => isPaid ? Method.PaidBornhuetterFerguson : Method.ReportedBornhuetterFerguson;

    public Method Benktander => isPaid ? Method.PaidBenktander : Method.ReportedBenktander;

    public List<double> Ages { get; } =
    [.. table.Losses.SelectMany(origin => origin.Cells).Select(cell => cell.Age).Distinct().Order()];

    public static IEnumerable<Losses> Of(Review review, SegmentReview segment)
    {
        var assumed = review.Assumptions.Segments?.GetValueOrDefault(segment.Name);
        if (segment.LinkRatios?.Paid is { } paid)
        {
            yield return new Losses(isPaid: true, paid, assumed?.Paid);
        }

        if (segment.LinkRatios?.Reported is { } reported)
        {
            yield return new Losses(isPaid: false, reported, assumed?.Reported);
        }
    }

    /// <summary>Of the table of losses, whose first column holds the origins.</summary>
    public int ColumnOf(double age) => 1 + Ages.Index().MinBy(known => Math.Abs(known.Item - age)).Index;

    public FactorJudgement? JudgementOf(LinkColumn link) =>
        Judgements?.Factors?.LastOrDefault(factor => Table.Links.MinBy(one => Math.Abs(one.Age - factor.Age)) == link);

    public Average AverageOf(LinkColumn link) => JudgementOf(link)?.Average ?? Judgements?.Average ?? new Average();
}
