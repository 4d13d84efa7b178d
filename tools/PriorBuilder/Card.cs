using Bondy.Reserving.Reviews.Risk;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bondy.PriorBuilder;

/// <summary>Writes a trial's figures as Markdown tables.</summary>
internal sealed class Card(TextWriter output)
{
    private static readonly string[] MainLines = ["PP", "CA", "WC", "OO"];

    public void Ranges(Trial trial)
    {
        var loss = trial.Loss;
        var clean = Array.FindAll(trial.Squares, square => trial.IsClean(square.Book));
        Heading($"{loss} | Outcomes | Inside | Over | Rank | CRPS | Typical | Mack inside");
        Totals("all clean insurers", clean, loss);
        foreach (var era in clean.GroupBy(square => square.Book.FirstYear + Book.Years - 1).OrderBy(era => era.Key))
        {
            Totals($"cut at {era.Key}", [.. era], loss);
        }

        foreach (var line in clean.GroupBy(square => square.Book.Line).OrderBy(line => line.Key))
        {
            Totals(line.Key, [.. line], loss);
        }

        var bySize = clean.OrderByDescending(square => square.Book.Premiums.Sum());
        Totals("largest third", [.. bySize.Take(clean.Length / 3)], loss);
        Row("old origins", clean.SelectMany(square => square.Origins[1..4]));
        Row("middle origins", clean.SelectMany(square => square.Origins[4..7]));
        Row("young origins", clean.SelectMany(square => square.Origins[7..]));
        Row("next year", clean.Select(square => square.NextYear));
        Row("zeros or negatives", trial.Squares.Except(clean).Select(square => square.Total));
        Row("other books, 3 years on", trial.ThreeYearsOn.Select(later => later.Outcome));
    }

    /// <summary>Between the normal scores of the outcomes' ranks, over each pair of one insurer's lines in one era.</summary>
    public void Correlation(Trial trial)
    {
        var insurers = trial
            .Squares.Where(square => trial.IsClean(square.Book))
            .GroupBy(
                square => (square.Book.Name, square.Book.FirstYear),
                square => Normal.InvCDF(0, 1, square.Total.Rank)
            );
        var pairs = insurers
            .Select(scores => scores.ToList())
            .SelectMany(scores =>
                scores.SelectMany((first, index) => scores.Skip(index + 1).Select(second => (first, second)))
            )
            .ToList();
        var correlation = MathNet.Numerics.Statistics.Correlation.Pearson(
            pairs.SelectMany(pair => new[] { pair.first, pair.second }),
            pairs.SelectMany(pair => new[] { pair.second, pair.first })
        );
        Heading("Pairs of one insurer's lines | Correlation");
        output.WriteLine($"| {pairs.Count} | {correlation:0.00} |");
    }

    public void Tail(Trial trial)
    {
        Heading("Paid, past the data | Outcomes | Inside | Over | Rank | Predicted over actual");
        Short("5 x 5, from 60 to 120 months", trial.Short);
        Short("the same, WC", Array.FindAll(trial.Short, square => square.Book.Line == "WC"));
        var ratio = trial.PastTenYears.Select(later => later.Ratio).OfType<double>().Median();
        Row("long books, past their first 10 x 10", trial.PastTenYears.Select(later => later.Outcome), $"{ratio:0.00}");

        Heading("Past 120 months, % of paid | Insurers | Bondy | Case reserves | With the insurers' IBNR");
        foreach (var line in MainLines)
        {
            var squares = trial.Squares.Where(square => square.Book.Line == line && trial.IsClean(square.Book));
            var paid = Oldest(LossDefinition.Paid);
            var ours = 100 * squares.Sum(square => square.OldestReserve) / paid;
            var reported = (100 * Oldest(LossDefinition.Reported) / paid) - 100;
            var incurred = (100 * Oldest(LossDefinition.Incurred) / paid) - 100;
            output.WriteLine($"| {line} | {squares.Count()} | {ours:0.0} | {reported:0.0} | {incurred:0.0} |");

            double Oldest(LossDefinition loss) => squares.Sum(square => square.Book[loss, 0, Book.Years - 1]);
        }
    }

    public void OneYear(OneYearTrial[] trials)
    {
        Heading("One-year change | Outcomes | Inside | Over | Rank | Actual over predicted sd");
        Changes("all clean insurers", trials);
        foreach (var line in trials.GroupBy(trial => trial.Book.Line).OrderBy(line => line.Key))
        {
            Changes(line.Key, [.. line]);
        }

        foreach (var share in Enumerable.Range(0, 8).Select(tenths => tenths / 10.0))
        {
            Changes($"all, with {share} of the residual", trials, share);
        }

        void Changes(string name, OneYearTrial[] some, double share = OneYearChange.ResidualShare) =>
            Row(name, some.Select(trial => trial.OutcomeAt(share)), $"{OneYearTrial.SdRatio(some, share):0.00}");
    }

    public void Types(IEnumerable<KeyValuePair<string, Forecast[]>> types)
    {
        Heading("Paid | Outcomes | Inside | Over | Rank | CRPS | Typical | Mack inside");
        foreach (var (name, squares) in types)
        {
            Totals(name, squares, LossDefinition.Paid);
        }
    }

    private void Heading(string columns)
    {
        output.WriteLine();
        output.WriteLine($"| {columns} |");
        output.WriteLine(string.Concat(Enumerable.Repeat("|---", columns.Split('|').Length)) + "|");
    }

    private void Totals(string name, Forecast[] squares, LossDefinition loss)
    {
        var macks = Array.ConvertAll(squares, square => Outcome.OfMack(square.Book, loss, square.Total.Actual));
        var ours = squares.Select(square => square.Total.Crps / square.Book.Premiums.Sum()).ToList();
        var theirs = squares.Zip(macks, (square, mack) => mack.Crps / square.Book.Premiums.Sum()).ToList();
        var typical = ours.Zip(theirs, (mine, mack) => mine / mack).GeometricMean();
        var inside = 100.0 * macks.Count(mack => mack.IsInside) / macks.Length;
        var more = $"{ours.Sum() / theirs.Sum():0.00} | {typical:0.00} | {inside:0}%";
        Row(name, squares.Select(square => square.Total), more);
    }

    private void Short(string name, Forecast[] squares)
    {
        var predicted = squares.Sum(square => square.OldestGrowth / square.Book.Premiums[0]);
        var actual = squares.Sum(square =>
            (square.Origins[0].Actual - square.Book[LossDefinition.Paid, 0, Trial.ShortYears - 1])
            / square.Book.Premiums[0]
        );
        Row(name, squares.Select(square => square.Origins[0]), $"{predicted / actual:0.00}");
    }

    private void Row(string name, IEnumerable<Outcome> outcomes, string more = "| |")
    {
        var all = outcomes.ToList();
        if (all.Count == 0)
        {
            return;
        }

        var inside = 100.0 * all.Count(outcome => outcome.IsInside) / all.Count;
        var over = 100.0 * all.Count(outcome => outcome.IsOver) / all.Count;
        var rank = all.Average(outcome => outcome.Rank);
        output.WriteLine($"| {name} | {all.Count:N0} | {inside:0.0}% | {over:0.0}% | {rank:0.00} | {more} |");
    }
}
