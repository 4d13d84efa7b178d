using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Judgements;
using Bondy.Reserving.Reviews.Methods;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>A segment's paid or reported losses, with the judgements on them.</summary>
internal sealed class Losses(LossKinds kind, LinkRatioTable table, FactorJudgements? judgements)
{
    /// <summary>Ages closer than this, in months, are the same.</summary>
    public const double SameAge = 1e-6;

    public LinkRatioTable Table { get; } = table;

    public FactorJudgements? Judgements { get; } = judgements;

    public LossKinds Kind { get; } = kind;

    /// <summary>Its selected factors are the previous review's, and do not follow the averages.</summary>
    public bool IsHeld { get; private init; }

    /// <summary>Null for the losses as they were given.</summary>
    public BerquistShermanMethod? RestatedBy { get; private init; }

    public string Word => Kind.Word();

    public List<double> Ages { get; } =
    [.. table.Losses.SelectMany(origin => origin.Cells).Select(cell => cell.Age).Distinct().Order()];

    public static IEnumerable<Losses> Of(Review review, SegmentReview segment)
    {
        var assumed = review.Assumptions.For(segment.Name);
        var isHeld = assumed.Hold == Hold.Pattern && segment.RollForward is not null;
        if (segment.LinkRatios?.Paid is { } paid)
        {
            yield return new Losses(LossKinds.Paid, paid, assumed.Paid) { IsHeld = isHeld };
        }

        if (segment.LinkRatios?.Reported is { } reported)
        {
            yield return new Losses(LossKinds.Reported, reported, assumed.Reported) { IsHeld = isHeld };
        }
    }

    /// <summary>The same losses as a Berquist-Sherman method restated them. Null if it has no figures.</summary>
    public Losses? Restated(SegmentReview segment)
    {
        var method = ReviewMethods.All.OfType<BerquistShermanMethod>().Single(one => one.Loss == Kind);
        return segment.Methods.GetValueOrDefault(method.Name)?.Restated is { } restated
            ? new Losses(Kind, restated, Judgements) { IsHeld = IsHeld, RestatedBy = method }
            : null;
    }

    /// <summary>Of the table of losses, whose first column holds the origins.</summary>
    public int ColumnOf(double age) => 1 + Ages.Index().MinBy(known => Math.Abs(known.Item - age)).Index;

    public FactorJudgement? JudgementOf(LinkColumn link) =>
        Judgements?.Factors?.LastOrDefault(factor => Table.Links.MinBy(one => Math.Abs(one.Age - factor.Age)) == link);

    public Average AverageOf(LinkColumn link) => JudgementOf(link)?.Average ?? Judgements?.Average ?? new Average();
}
