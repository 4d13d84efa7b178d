using System.Security.Cryptography;
using Bondy.Api;
using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.Statistics;

namespace Bondy.Tests.Industry;

public class PriorTests
{
    private static readonly ModelType Bondy = ModelType.GeneralizedBondy;

    public static TheoryData<string> Versions { get; } = ["schedule-p-1997", "schedule-p-2007", "schedule-p-2007-v2"];

    [Theory]
    [InlineData("schedule-p-1997", "paid", "5edf8198051a02807ed2b8108906e15b223f37e07f0f56091dab4d0b6a89b413")]
    [InlineData("schedule-p-1997", "reported", "2624777e41f2d5ed0ad598c541725e7a117a2545346ae2250be263b03af8c3be")]
    [InlineData("schedule-p-1997", "incurred", "81b869d59659fbd61f27601708d912a232dfa9ffe8e639183ce46c673297089b")]
    [InlineData("schedule-p-2007", "paid", "9966e7598071fec24dcf8f98c9c8583723a72f15a9f78b64700788ce12ad131d")]
    [InlineData("schedule-p-2007", "reported", "d66373f276bf15b2de1124237822ca81d37f61fbef7a18db383f345b33d7e92b")]
    [InlineData("schedule-p-2007", "incurred", "833f795f0252dd6855b27bdb2e5bdc31d2caac168bbdc753559354fc4598d604")]
    [InlineData("schedule-p-2007", "factors", "8c9a4e48bbfc5fee19c2c1569d876eacc497ba817bc5b073e13b16c997256065")]
    [InlineData("schedule-p-2007", "ssm", "6190a5fde679247e83c5bf87aa051bf11fa982867f75945d38cf6cc0ca0de598")]
    [InlineData("schedule-p-2007-v2", "paid", "9fdfc91a4625e3d376d778e53d2f120b5aceee8725539f9f8514cf356bae8873")]
    [InlineData("schedule-p-2007-v2", "reported", "38604cbd251da446b3e2736f5e0797758b37a642b36bab0bd22e50df827d8242")]
    [InlineData("schedule-p-2007-v2", "incurred", "5998d69346c77d6e2b1f1d13dea76ed6fe85bd52bb8c37941c2463130cda5250")]
    [InlineData("schedule-p-2007-v2", "factors", "17e954e8a320f935bd8eeb75a63aba38a3a247b91a88c09bad078ed17a211834")]
    [InlineData("schedule-p-2007-v2", "ssm", "268de0c18eadd4fa256ce3d57403ded8539b37de4410bae46232eef00a700b1c")]
    public void A_released_version_never_changes(string version, string file, string sha256) =>
        Assert.Equal(
            sha256,
            Convert.ToHexStringLower(
                SHA256.HashData(File.ReadAllBytes(Path.Combine(Files.Root, "priors", version, file + ".json")))
            )
        );

    [Theory]
    [MemberData(nameof(Versions))]
    public void Every_line_fits_and_only_proxies_say_so(string version) =>
        Assert.All(IndustryPriors.LineNames.Keys, line =>
        {
            var config = Make.Quick with
            {
                LineOfBusiness = line,
                InformedPriorsVersion = version,
                RecencyDecay = RecencyDecay.Lookup,
            };
            var report = Bondy.Fit(Samples.Triangle, config).Report;
            var priors = IndustryPriors.All.Single(set =>
                set.Version == version && set.LossDefinition == LossDefinition.Paid
            );
            Assert.Equal(line is "MO" or "PC" or "SL", report.Notices.Codes().Contains("proxy_priors"));
            Assert.Equal(
                (line, version, priors.Lines[line].RecencyDecay),
                (report.LineOfBusiness, report.InformedPriorsVersion, report.RecencyDecay)
            );
        });

    [Theory]
    [InlineData(null)]
    [InlineData("latest")]
    [InlineData("2022")]
    public void The_latest_version_is_the_default(string? version) =>
        Assert.Equal(
            "schedule-p-2007-v2",
            Bondy.Fit(Samples.Triangle, Auto(version) with { AutofitOverride = Make.Few }).Report.InformedPriorsVersion
        );

    [Fact]
    public void The_proprietary_version_is_replaced_with_a_notice_and_others_are_refused()
    {
        Assert.Contains("priors_version_replaced", Bondy.Fit(Samples.Triangle, Auto("2022")).Report.Notices.Codes());
        Make.Refused(
            () => Bondy.Plan(Samples.Triangle, Auto("2023")),
            "informed_priors_version",
            "schedule-p-1997",
            "schedule-p-2007"
        );
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void Reserves_do_not_depend_on_the_unit_of_money(string version)
    {
        var dollars = Make.Of(
            Samples.Triangle.Cells.Select(cell =>
                Make.Cell(
                    cell.Period,
                    cell.EvaluationDate,
                    1000 * cell.Paid(),
                    1000 * cell.Values["earned_premium"].Mean
                )
            )
        );
        Agree(
            Reserve(Samples.Triangle, Auto(version)),
            [.. Reserve(dollars, Auto(version)).Select(draw => draw / 1000)]
        );
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void Reserves_do_not_depend_on_the_intercept_even_from_three_steps(string version)
    {
        var small = Samples.Triangle.Where(cell => cell.Period.Start.Year >= 2023);
        Agree(Reserve(small, Auto(version)), Reserve(small, Auto(version) with { DevLagIntercept = -18 }));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void An_accident_quarter_develops_as_a_year_does_at_the_same_mean_age(string version)
    {
        double Factor(Period period, double lag)
        {
            var date = Months.After(period.End, lag);
            var fit = Bondy.Fit(Make.Of([Make.Cell(period, date, 1, 1)]), Auto(version) with { PriorOnly = true });
            return fit.Report.TailFactor?.Factor?.Q50 ?? 0;
        }

        Assert.Equal(Factor(Period.Year(2020), 12), Factor(Period.OfMonths(new DateOnly(2020, 1, 1), 3), 16.5), 0.02);
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void The_reported_priors_repeat_the_fit_and_single_keys_override_them(string version)
    {
        var fit = Bondy.Fit(Samples.Triangle, Auto(version));
        Assert.Equal(
            fit.Predict().Reserves.TotalReserve(),
            Reserve(Samples.Triangle, new ModelConfig { Seed = 1, Priors = fit.Report.Priors })
        );

        var prior = Bondy.Fit(
            Samples.Triangle,
            Auto(version) with
            {
                PriorOnly = true,
                Priors = new Dictionary<string, PriorValue> { ["bondy_exp__loc"] = 2, ["usual_log_development"] = 0 },
            }
        );
        Assert.Equal(2, prior.Draws["bondy_exp"].Mean(), 0.02);
        Assert.Equal(
            fit.Report.Priors["init_log_ata__scale"].Numbers[0],
            prior.Draws["init_log_ata"].StandardDeviation(),
            0.02
        );
        Assert.Equal(
            fit.Report.Priors["init_log_ata__correlation"].Numbers[0],
            Correlation.Pearson(prior.Draws["init_log_ata"], prior.Draws["bondy_exp"]),
            0.02
        );
    }

    private static ModelConfig Auto(string? version) =>
        new()
        {
            LineOfBusiness = "ca",
            InformedPriorsVersion = version,
            Seed = 1,
        };

    private static double[] Reserve(Triangle triangle, ModelConfig config) =>
        Bondy.Fit(triangle, config).Predict().Reserves.TotalReserve();

    private static void Agree(double[] expected, double[] actual) =>
        Assert.All([5, 50, 95], percent =>
            Assert.Equal(expected.Percentile(percent), actual.Percentile(percent), 0.1 * expected.InterquartileRange())
        );
}
