using Bondy.Reserving.Reviews.Contracts;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Reviewing;

public class ReviewSeedTests
{
    [Theory]
    [Trait(Slow.Trait, Slow.Value)]
    [InlineData("auto.csv", null)]
    [InlineData("auto.csv", "CA")]
    [InlineData("paid-and-reported.csv", null)]
    [InlineData("paid-and-reported.csv", "CA")]
    [InlineData("two-lines.csv", null)]
    [InlineData("two-lines.csv", "CA")]
    public async Task The_seed_hardly_moves_a_samples_unpaid(string sample, string? line)
    {
        var book = TriangleFile.Read(File.ReadAllBytes(Files.Sample(sample))).Triangle;
        var means = new List<double>();
        for (var seed = 1; seed <= 10; seed++)
        {
            var review = await Reviews.OfAsync(book, new Assumptions { Seed = seed, LineOfBusiness = line });
            means.Add(review.Segments.Sum(segment => segment.Unpaid()));
        }

        Assert.InRange(means.StandardDeviation() / means.Mean(), 1e-6, 0.002);
    }
}
