using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.TwoSpeed;

/// <summary>Against what benchmarks/stan/two-speed.R recorded of a Stan program with the same equations.</summary>
public class TwoSpeedStanTests
{
    public static TheoryData<string> Names { get; } = ["annual", "quarterly", "zeros-and-falls", "late-trend"];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_density_is_Stans_up_to_a_constant(string name)
    {
        var stan = Read(name);
        var density = Assert.IsType<TwoSpeedDensity>(TwoSpeedPriors.Plan(stan.Book(), stan.Config()).CreateDensity());

        var gaps = stan.Points.Zip(stan.LogDensities, (point, log) => NaturalLogDensity(density, point) - log).ToList();

        TestContext.Current.TestOutputHelper?.WriteLine($"{name}: the gaps span {gaps.Max() - gaps.Min():g2}");
        Assert.All(gaps, gap => Assert.Equal(gaps[0], gap, 1e-3));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_posterior_is_Stans(string name)
    {
        var stan = Read(name);

        var draws = ModelType.GeneralizedBondy.Fit(stan.Book(), stan.Config()).Draws.Values;

        Assert.Equal(stan.Means.Length, draws.Count);
        var meanGap = draws.Select((values, i) => Math.Abs(values.Mean() - stan.Means[i]) / stan.Sds[i]).Max();
        var sdGap = draws.Select((values, i) => Math.Abs((values.StandardDeviation() / stan.Sds[i]) - 1)).Max();
        TestContext.Current.TestOutputHelper?.WriteLine($"{name}: means within {meanGap:g2} sd, sds within {sdGap:g2}");
        Assert.InRange(meanGap, 0, 0.15);
        Assert.InRange(sdGap, 0, 0.15);
    }

    private static StanRecord Read(string name) =>
        Json.Read<StanRecord>(File.ReadAllText(Files.Fixture("two-speed", name + ".json")));

    /// <summary>Finds the sampler's coordinates by Newton's method, and takes their Jacobian away.</summary>
    private static double NaturalLogDensity(TwoSpeedDensity density, double[] point)
    {
        var target = Vector<double>.Build.DenseOfArray(point);
        var position = Vector<double>.Build.Dense(point.Length);
        for (var round = 0; round < 10; round++)
        {
            position += Jacobian(density, position).Solve(target - Natural(density, position));
        }

        Assert.InRange((target - Natural(density, position)).InfinityNorm(), 0, 1e-9);
        var logVolume = Math.Log(Math.Abs(Jacobian(density, position).Determinant()));
        return density.Evaluate([.. position], new double[point.Length]) - logVolume;
    }

    private static Vector<double> Natural(TwoSpeedDensity density, Vector<double> position)
    {
        var values = position.ToArray();
        density.ToNatural(values);
        return Vector<double>.Build.DenseOfArray(values);
    }

    private static Matrix<double> Jacobian(TwoSpeedDensity density, Vector<double> position)
    {
        const double Step = 1e-4;
        var steps = Matrix<double>.Build.DenseDiagonal(position.Count, Step).EnumerateColumns();
        return Matrix<double>.Build.DenseOfColumnVectors(
            steps.Select(step => (Natural(density, position + step) - Natural(density, position - step)) / (2 * Step))
        );
    }

    private sealed record StanRecord(
        int Months,
        double[] Premiums,
        double[][] Losses,
        double RecencyDecay,
        Dictionary<string, PriorValue> Priors,
        double[][] Points,
        double[] LogDensities,
        double[] Means,
        double[] Sds
    )
    {
        private static readonly DateOnly Start = new(2001, 1, 1);

        public Triangle Book() =>
            Make.Of(Losses.SelectMany((row, origin) => row.Select((loss, age) => CellAt(origin, age, loss))));

        public ModelConfig Config() =>
            new()
            {
                Seed = 1,
                Priors = Priors,
                RecencyDecay = Models.RecencyDecay.Of(RecencyDecay),
            };

        private Cell CellAt(int origin, int age, double loss) =>
            Make.Cell(
                Period.OfMonths(Start.AddMonths(origin * Months), Months),
                Start.AddMonths((origin + age + 1) * Months).AddDays(-1),
                loss,
                Premiums[origin]
            );
    }
}
