using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Reviews;
using Bondy.Reserving.Reviews.Judgements;
using Bondy.Views;

namespace Bondy.Tests.Pages;

public sealed partial class ReviewReportTests
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private const string Assumed = $$"""
        {
          "seed": 1, "units": "units {{Markup}}", "comment": "book {{Markup}}", "discount_rate": 0.03,
          "segments": { "line={{Markup}}": {
            "comment": "segment {{Markup}}",
            "model_config": { "autofit_override": { "samples_per_chain": 100, "max_samples_per_chain": 100 } },
            "paid": {
              "exclude": [{ "origin": "2016", "age": 12, "comment": "ratio {{Markup}}" }],
              "tail": { "factor": 1.05, "comment": "tail {{Markup}}" }
            },
            "origins": { "2025": { "ultimate": 61234, "comment": "origin {{Markup}}" } }
          } }
        }
        """;

    private static readonly Lazy<Task<string>> Report = new(WriteAsync);

    [Fact]
    public async Task Notices_come_first_then_the_answer_the_bridge_the_methods_and_the_diagnostics()
    {
        var html = await Report.Value;
        string[] parts = ["Warning:", ">The answer<", ">Bridge<", ">Methods side by side<", ">Checks on the paid"];

        var places = parts.Select(part => html.IndexOf(part, StringComparison.Ordinal)).ToList();

        Assert.DoesNotContain(-1, places);
        Assert.Equal(places.Order(), places);
    }

    [Fact]
    public async Task It_gives_the_date_the_data_and_the_judgements_and_says_what_the_total_lacks()
    {
        var text = WebUtility.HtmlDecode(await Report.Value);

        // The sample's last diagonal of paid losses adds up to 327,288, and 18,953 / 5,370 is 3.529.
        Assert.All(
            ["Unpaid at 31 December 2025", "327,288", "[3.529]", "*1.0500", "61,234", "leaves out line=Empty"],
            part => Assert.Contains(part, text, StringComparison.Ordinal)
        );
        Assert.DoesNotMatch("NaN|cannot be drawn", text);
    }

    [Fact]
    public async Task Markup_in_names_labels_and_comments_stays_text()
    {
        var html = await Report.Value;
        var text = WebUtility.HtmlDecode(html);

        Assert.DoesNotContain("<img", html, StringComparison.Ordinal);
        Assert.All(["name ", "line=", "units ", "book ", "segment ", "ratio ", "tail ", "origin "], place =>
            Assert.Contains(place + Markup, text, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task It_fetches_nothing_and_its_policy_allows_only_its_own_stylesheet()
    {
        var html = await Report.Value;
        var style = Style().Match(html).Groups[1].Value;
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(style)));

        // Users' text is in no tag but as a quoted value.
        var tags = Quoted().Replace(html, "");
        Assert.DoesNotMatch(@"<(script|link|iframe|object|embed|image)\b|<[^<>]*\s(src|href|style|on\w+)=", tags);
        Assert.DoesNotMatch(@"url\(|@import", style);
        Assert.Contains(
            $"\"default-src 'none'; style-src 'sha256-{hash}'\"",
            WebUtility.HtmlDecode(html),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Every_chart_gives_its_values_on_hover_and_in_words()
    {
        var charts = Chart().Matches(await Report.Value);
        var words = charts.Select(chart => WebUtility.HtmlDecode(chart.Groups[1].Value)).ToList();

        Assert.All(charts, chart => Assert.Contains("<title>", chart.Value, StringComparison.Ordinal));
        Assert.All(words, alternative => Assert.Matches(@"\. .*\d", alternative));

        // One ultimate is typed, and the sample's oldest origin had paid 5,370 after a year.
        Assert.Contains(words, alternative => alternative.Contains("2025, Selected: 61,234", StringComparison.Ordinal));
        Assert.Contains(charts, chart => chart.Value.Contains(">12 months: 5,370<", StringComparison.Ordinal));
    }

    private static async Task<string> WriteAsync()
    {
        var rows = File.ReadAllLines(Files.Sample("paid-and-reported.csv"));
        string[] book = [$"Line,{rows[0]}", .. rows.Skip(1).Select(row => $"{Markup},{row}"), "Empty,2025,2025,,,100"];
        var import = TriangleFile.Read(Encoding.UTF8.GetBytes(string.Join('\n', book)));
        var job = new ReviewJob(import.Triangle, AssumptionsFile.Read(Encoding.UTF8.GetBytes(Assumed)));
        using var runner = new WorkRunner(new Limits());
        using var reviewer = new Reviewer(runner);
        var review = await reviewer.RunAsync(job with { Import = import }, CancellationToken.None);
        return await ReviewReport.HtmlAsync(review with { Name = $"name {Markup}" });
    }

    [GeneratedRegex("<svg [^>]*aria-label=\"([^\"]*)\".*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Chart();

    [GeneratedRegex("<style>(.*?)</style>", RegexOptions.Singleline)]
    private static partial Regex Style();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();
}
