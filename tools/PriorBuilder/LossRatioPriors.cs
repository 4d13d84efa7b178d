using System.Numerics.Tensors;
using System.Text.Json;
using Bondy.Models.Priors;
using Bondy.Models.Types.ForecastModels;
using Bondy.Models.Types.ForecastModels.Ssm;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Bondy.PriorBuilder;

/// <summary>
/// SSM's priors: a normal hierarchy of books within lines, by EM with importance sampling. A book's likelihood comes
/// from a Kalman filter on its log loss ratios, which takes the scatter about the level as lognormal.
/// </summary>
internal static class LossRatioPriors
{
    private const int Draws = 1000;
    private const int PooledRounds = 15;
    private const int LineRounds = 5;

    // A line is drawn towards the pooled priors as if by this many more books.
    private const double PooledBooks = 10;

    public static int Write(string data, string folder)
    {
        var path = Path.Combine(folder, SsmIndustryPriors.FileName + ".json");
        if (File.Exists(path) || !Directory.Exists(folder))
        {
            Console.Error.WriteLine($"{folder} must be a version's folder that has no priors for SSM yet.");
            return 1;
        }

        var set = Build(new DirectoryInfo(folder).Name, Book.ReadAll(data));
        File.WriteAllText(path, JsonSerializer.Serialize(set, IndustryPriors.FileOptions) + "\n");
        return 0;
    }

    private static SsmIndustryPriors Build(string version, IReadOnlyList<Book> books) =>
        new(
            version,
            Data: "NAIC Schedule P loss ratios at 120 months, accident years 1988 to 2007, net of reinsurance, "
                + "from the Casualty Actuarial Society's loss reserve database.",
            Method: "A normal hierarchy of books within lines, by EM with importance sampling and a Kalman filter.",
            Enum.GetValues<LossDefinition>().ToDictionary(loss => loss, loss => Lines(books, loss))
        );

    public static Dictionary<string, SsmLine> Lines(IReadOnlyList<Book> books, LossDefinition loss)
    {
        var all = books.Where(book => IsComplete(book, loss)).Select(book => Series.Of(book, loss)).ToList();
        var pooled = Fit(all, [.. SsmPriors.Terms.Select(SsmPriors.Defaults.Normal)], PooledRounds, 0);
        var lines = new Dictionary<string, SsmLine> { [IndustryPriors.Pooled] = Describe(all, pooled) };
        foreach (var line in all.GroupBy(series => series.Line).OrderBy(line => line.Key, StringComparer.Ordinal))
        {
            lines[line.Key] = Describe([.. line], Fit([.. line], pooled, LineRounds, PooledBooks));
        }

        return lines;
    }

    /// <summary>An insurer's book with ten positive premiums, and ten positive losses at 120 months.</summary>
    public static bool IsComplete(Book book, LossDefinition loss) =>
        book.IsInsurer
        && book.Premiums.Min() > 0
        && Enumerable.Range(0, Book.Years).All(origin => book.Loss(loss, origin, Book.Years - 1) > 0);

    private static NormalPrior[] Fit(List<Series> books, NormalPrior[] first, int rounds, double firstWeight)
    {
        var start = Start(books);
        var priors = first;
        for (var round = 0; round < rounds; round++)
        {
            var random = new RandomSource(Fits.Seed, round);
            var draws = new double[Draws][];
            for (var k = 0; k < Draws; k++)
            {
                draws[k] = Array.ConvertAll(priors, prior => prior.Location + (prior.Scale * random.NextNormal()));
            }

            var dynamics = Array.ConvertAll(draws, Dynamics.Of);
            var weights = new double[Draws];
            foreach (var posterior in books.InParallel(book => Posterior(book, dynamics, start)))
            {
                TensorPrimitives.Add<double>(weights, posterior, weights);
            }

            priors = [.. first.Select((own, term) => Update(own, [.. draws.Select(draw => draw[term])], weights))];
        }

        return priors;

        NormalPrior Update(NormalPrior own, double[] values, double[] weights)
        {
            var total = books.Count + firstWeight;
            var mean = (values.Zip(weights, (x, w) => w * x).Sum() + (firstWeight * own.Location)) / total;
            var squares = values.Zip(weights, (x, w) => w * (x - mean) * (x - mean)).Sum();
            var ownSquares = firstWeight * (Math.Pow(own.Scale, 2) + Math.Pow(own.Location - mean, 2));
            return new NormalPrior(mean, Math.Sqrt((squares + ownSquares) / total));
        }
    }

    /// <summary>The first origins' own spread, which their scatter makes a little wider than their levels'.</summary>
    private static NormalPrior Start(List<Series> books)
    {
        var firsts = books.ConvertAll(book => book.LogRatios[0]);
        return new NormalPrior(firsts.Mean(), firsts.StandardDeviation());
    }

    private static double[] Posterior(Series book, Dynamics[] draws, NormalPrior start)
    {
        var logs = Array.ConvertAll(draws, draw => LogLikelihood(book, draw, start));
        var largest = logs.Max();
        var weights = Array.ConvertAll(logs, log => Math.Exp(log - largest));
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    private static double LogLikelihood(Series book, Dynamics draw, NormalPrior start)
    {
        var (target, phi, gamma, latent, obs, baseVariance) = draw;
        var eta = start.Location;
        var zeta = 0.0;
        var etaVariance = start.Scale * start.Scale;
        var zetaVariance = 0.0;
        var covariance = 0.0;
        var squares = 0.0;
        var determinant = 1.0;
        for (var i = 0; i < Book.Years; i++)
        {
            var noise = Math.Log(1 + ((baseVariance + (obs * book.Smallness[i])) / book.SquaredLevel));
            var variance = etaVariance + noise;
            var miss = book.LogRatios[i] + (noise / 2) - eta;
            squares += miss * miss / variance;
            determinant *= variance;

            eta += etaVariance / variance * miss;
            zeta += covariance / variance * miss;
            zetaVariance -= covariance * covariance / variance;
            covariance *= noise / variance;
            etaVariance *= noise / variance;

            eta = ((1 - phi) * target) + (phi * eta) + zeta;
            zeta *= gamma;
            etaVariance = (phi * phi * etaVariance) + (2 * phi * covariance) + zetaVariance + latent;
            covariance = gamma * ((phi * covariance) + zetaVariance + latent);
            zetaVariance = gamma * gamma * (zetaVariance + latent);
        }

        return -0.5 * (squares + Math.Log(determinant));
    }

    private static SsmLine Describe(List<Series> books, NormalPrior[] priors)
    {
        var start = Start(books);
        var values = SsmPriors
            .Terms.Zip(priors, (name, prior) => PriorSet.Normal(name, prior.Location, prior.Scale))
            .SelectMany(keys => keys)
            .Append((Key: SsmPriors.StartLocation, Value: start.Location))
            .Append((Key: SsmPriors.StartScale, Value: start.Scale));
        return new SsmLine(books.Count, values.ToDictionary(prior => prior.Key, prior => Math.Round(prior.Value, 3)));
    }

    /// <param name="Smallness">One over the root of each premium, in units of their mean.</param>
    private sealed record Series(string Line, double[] LogRatios, double[] Smallness, double SquaredLevel)
    {
        public static Series Of(Book book, LossDefinition loss)
        {
            double[] ratios = [.. book.Premiums.Select((premium, i) => book[loss, i, Book.Years - 1] / premium)];
            var meanPremium = book.Premiums.Average();
            return new Series(
                book.Line,
                Array.ConvertAll(ratios, Math.Log),
                Array.ConvertAll(book.Premiums, premium => Math.Sqrt(meanPremium / premium)),
                Math.Pow(ratios.Average(), 2)
            );
        }
    }

    /// <summary>A draw of the terms as the filter uses them; the last three are variances.</summary>
    private sealed record Dynamics(double Target, double Phi, double Gamma, double Latent, double Obs, double Base)
    {
        public static Dynamics Of(double[] terms) =>
            new(
                terms[0],
                Autoregression.Phi(terms[1]),
                SpecialFunctions.Logistic(terms[2]),
                Math.Exp(terms[3]),
                Math.Exp(2 * terms[4]),
                Math.Exp(2 * terms[5])
            );
    }
}
