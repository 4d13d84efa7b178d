using System.Numerics.Tensors;
using Bondy.Models.Predicting;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

namespace Bondy.PriorBuilder;

/// <summary>
/// Chooses the terms that act only in prediction, by a proper score of the backtest. Each draw is taken to move in
/// proportion to each term, so one prediction for each term serves for the whole search.
/// </summary>
internal static class Tuning
{
    private const int Draws = 400;
    private const int SearchHalvings = 4;

    // Past this a term stops acting in proportion, and the drift's few largest draws carry the mean.
    private const double LargestMultiple = 3;

    // What the industry's terms count for beside a line's own, as the weight of a penalty on leaving them.
    private const double WidthPenalty = 0.4;
    private const double LevelPenalty = 0.1;
    private const double TailBorrowing = 20;
    private const double LargestTailStretch = 3;

    // A book's total counts most. The ends of the 90% range count beside the whole distribution.
    private const double OriginWeight = 0.1;
    private const double NextYearWeight = 0.3;
    private const double RangeWeight = 2;

    // The score is flat near its best, so these hold the totals' mean rank at a half and their coverage as stated.
    private const double Coverage = 0.9;
    private const double CoverageWeight = 4;
    private const double RankWeight = 20;

    // Large books need other terms than small ones do, so the industry's coverage is held in each third by size.
    private const int SizeGroups = 3;

    /// <summary>Each with a typical size. All but the last widen the range; the last moves its level.</summary>
    private static readonly (string Key, double Size)[] Terms =
    [
        (TwoSpeedKeys.SharedNoise, 0.15),
        (TwoSpeedKeys.OriginNoise, 0.25),
        (FutureTerms.Shock, 0.02),
        (FutureTerms.Drift + "__scale", 0.08),
        (FutureTerms.Drift + "__loc", 0.08),
    ];

    public static Dictionary<string, LinePriors> Tune(
        IReadOnlyList<Book> books,
        LossDefinition loss,
        Dictionary<string, LinePriors> lines
    )
    {
        var cases = books
            .Where(book => !book.IsInsurer || book.IsClean(loss))
            .InParallel(book => Case.Of(book, loss, lines[book.Line]))
            .OfType<Case>()
            .ToList();
        var insurers = cases.Where(one => one.Book.IsInsurer).OrderBy(one => one.Book.Premiums.Sum()).ToList();
        var industry = Search([1, 1, 0.5, 0.5], widths => Score(insurers, Multiples(widths, 0), SizeGroups));
        var tuned = lines.ToDictionary(line => line.Key, line => ForLine(line.Key, line.Value));
        var sparse = KeyValuePair.Create(TwoSpeedKeys.SparseLevel, SparseScale(books, loss, tuned));
        return tuned.ToDictionary(
            line => line.Key,
            line => line.Value with { Priors = new OrderedDictionary<string, double>(line.Value.Priors.Append(sparse)) }
        );

        LinePriors ForLine(string code, LinePriors line)
        {
            var own = cases.FindAll(one => one.Book.Line == code);
            var best = Search([0, 0], shifts => Score(own, Shifted(shifts)) + Penalty(shifts));
            var priors = new OrderedDictionary<string, double>(line.Priors);
            foreach (var (term, multiple) in Terms.Zip(Shifted(best)))
            {
                priors[term.Key] = Math.Round(term.Size * multiple, 4);
            }

            priors[TwoSpeedKeys.TailStretch] = loss == LossDefinition.Paid ? Math.Round(LogTailStretch(own), 3) : 0;
            return line with { Priors = priors };
        }

        double[] Shifted(double[] shifts) =>
            Multiples(industry.Select(width => width * Math.Exp(shifts[0])), shifts[1]);

        static double Penalty(double[] shifts) =>
            (WidthPenalty * shifts[0] * shifts[0]) + (LevelPenalty * shifts[1] * shifts[1]);
    }

    private static double[] Multiples(IEnumerable<double> widths, double level) =>
        [.. widths.Select(width => Math.Min(Math.Abs(width), LargestMultiple)), level];

    /// <summary>Matches the paid tail to what the insurers themselves held at 120 months.</summary>
    private static double LogTailStretch(List<Case> cases)
    {
        var insurers = cases.FindAll(one => one.Book.IsInsurer);
        var held = insurers.Sum(one => Enumerable.Range(0, Book.Years).Sum(origin => Unpaid(one.Book, origin)));
        var predicted = insurers.Sum(one => one.Tail);
        if (!(held > 0 && predicted > 0))
        {
            return 0;
        }

        var ratio = Math.Clamp(held / predicted, 1 / LargestTailStretch, LargestTailStretch);
        return Math.Log(ratio) * insurers.Count / (insurers.Count + TailBorrowing);

        static double Unpaid(Book book, int origin) =>
            book[LossDefinition.Incurred, origin, Book.Years - 1] - book[LossDefinition.Paid, origin, Book.Years - 1];
    }

    /// <param name="groups">How many runs of the cases must each have the stated coverage.</param>
    private static double Score(List<Case> cases, double[] multiples, int groups = 1)
    {
        var scores = cases.InParallel(one => one.Score(multiples));
        var tilt = scores.Select(score => score.Rank - 0.5).DefaultIfEmpty().Average();
        var misses = scores
            .Chunk(Math.Max(1, (scores.Length + groups - 1) / groups))
            .Select(group => group.Average(score => score.IsInside ? 1 : 0) - Coverage);
        var calibration = (RankWeight * tilt * tilt) + (CoverageWeight * misses.Sum(miss => miss * miss));
        return scores.Sum(score => score.Loss) + (cases.Count * calibration);
    }

    /// <summary>Clean books have next to no empty cells, so this term is set by the others alone.</summary>
    private static double SparseScale(
        IEnumerable<Book> books,
        LossDefinition loss,
        Dictionary<string, LinePriors> lines
    )
    {
        const double Low = 0.6;
        const double High = 1.2;
        var inside = books
            .Where(book => book.IsInsurer && !book.IsClean(loss) && book.Premiums.Max() > 0)
            .InParallel(book =>
            {
                var fit = Fits.Brief(book.Cut(Book.Years), loss, lines[book.Line], Draws);
                return Array.ConvertAll([Low, High], scale =>
                    Forecast.Of(book, fit.With([new(TwoSpeedKeys.SparseLevel, scale)])).Total.IsInside ? 1.0 : 0
                );
            });
        var atLow = inside.Average(pair => pair[0]);
        var atHigh = inside.Average(pair => pair[1]);
        var share = atHigh > atLow ? (Coverage - atLow) / (atHigh - atLow) : 0;
        return Math.Round(double.Lerp(Low, High, Math.Clamp(share, -0.5, 1.5)), 2);
    }

    /// <summary>A compass search: along each axis in turn while that helps, then with half the step.</summary>
    private static double[] Search(double[] start, Func<double[], double> score)
    {
        var best = start;
        var lowest = score(best);
        for (var halvings = 0; halvings < SearchHalvings; )
        {
            var before = lowest;
            for (var move = 0; move < 2 * start.Length; move++)
            {
                double[] trial = [.. best];
                trial[move / 2] += (move % 2 == 0 ? 0.5 : -0.5) / (1 << halvings);
                if (score(trial) is var found && found < lowest)
                {
                    best = trial;
                    lowest = found;
                }
            }

            halvings += lowest < before ? 0 : 1;
        }

        return best;
    }

    private readonly record struct BookScore(double Loss, double Rank, bool IsInside);

    /// <param name="Slopes">How each draw moves with each term at its typical size.</param>
    private sealed record Target(Outcome Plain, double[][] Slopes, double Weight)
    {
        public BookScore Score(double[] multiples)
        {
            double[] draws = [.. Plain.Draws];
            for (var term = 0; term < Slopes.Length; term++)
            {
                TensorPrimitives.MultiplyAdd(Slopes[term], multiples[term], draws, draws);
            }

            var outcome = Outcome.Of(draws, Plain.Actual);
            var range = outcome.QuantileLoss(1) + outcome.QuantileLoss(Outcome.Levels.Length - 2);
            return new BookScore(Weight * (outcome.Crps + (RangeWeight * range)), outcome.Rank, outcome.IsInside);
        }
    }

    private sealed record Case(Book Book, Target[] Targets, double Tail)
    {
        public BookScore Score(double[] multiples)
        {
            var scores = Array.ConvertAll(Targets, target => target.Score(multiples));
            return scores[0] with { Loss = scores.Sum(score => score.Loss) };
        }

        /// <summary>Null for a published book that is too small to hold anything out.</summary>
        public static Case? Of(Book book, LossDefinition loss, LinePriors line)
        {
            FittedModel? fit = null;
            var tail = 0.0;
            if (Predict([]) is not [_, ..] plain)
            {
                return null;
            }

            var plainTail = tail;
            var moved = Array.ConvertAll(Terms, term => Predict([new(term.Key, term.Size)]));
            double[] weights = [1, NextYearWeight, .. Enumerable.Repeat(OriginWeight, Book.Years - 1)];
            return new Case(book, [.. plain.Select(Linearise)], plainTail);

            Outcome[] Predict(KeyValuePair<string, double>[] terms)
            {
                if (!book.IsInsurer)
                {
                    return LaterOutcome.ThreeYearsOn(book, loss, Fit) is { } later ? [later.Outcome] : [];
                }

                var forecast = Forecast.Of(book, Fit(book.Cut(Book.Years)));
                tail = forecast.Tail;
                return [forecast.Total, forecast.NextYear, .. forecast.Origins[1..]];

                FittedModel Fit(Triangle triangle) => (fit ??= Fits.Brief(triangle, loss, line, Draws)).With(terms);
            }

            Target Linearise(Outcome outcome, int index)
            {
                var slopes = moved.Select(run =>
                    run[index].Draws.Zip(outcome.Draws, (after, before) => after - before)
                );
                var width = Math.Sqrt(moved.Sum(run => Math.Pow(run[index].Width, 2)) / moved.Length) + 1;
                return new Target(outcome, [.. slopes.Select(slope => slope.ToArray())], weights[index] / width);
            }
        }
    }
}
