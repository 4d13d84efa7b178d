using System.Text.Json.Nodes;
using ClosedXML.Excel;

namespace Bondy.Tests.Commands;

public sealed class ReviewCommandTests : IDisposable
{
    private const string Few = """
        { "model_config": { "autofit_override": { "samples_per_chain": 100, "max_samples_per_chain": 100 } } }
        """;

    private static readonly string Auto = Files.Sample("auto.csv");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Saved_assumptions_repeat_a_review_exactly()
    {
        var assumed = Assuming("book");
        var answer = _folder.File("answer.json");
        string[] review = ["review", Auto, "--assumptions", assumed];
        string[] flags = ["--discount-rate", "[0.02,0.03]", "--units", "USD thousands", "--save-assumptions", assumed];
        string[] outputs = ["-o", answer, "-o", _folder.File("a.xlsx"), "-o", _folder.File("a.html")];

        var printed = (await Command.RunAsync([.. review, .. flags, .. outputs])).Ok();
        var repeated = (await Command.RunAsync([.. review, "--json"])).Ok();

        Assert.Equal(File.ReadAllText(answer), repeated);
        Assert.Matches(@"^(Warning: .*\s+)*Unpaid at 31 December 2025, in USD thousands: ", printed);
        Assert.Matches(@"(?s)Paid to date +312,941.*Bridge.*Paid chain ladder.*2%, 3% by year", printed);
        Assert.Contains("312,941", File.ReadAllText(_folder.File("a.html")), StringComparison.Ordinal);
        using var workbook = new XLWorkbook(_folder.File("a.xlsx"));
        Assert.Contains(workbook.Worksheets, sheet => sheet.Name == "Summary");
    }

    [Fact]
    public async Task It_rolls_forward_and_asks_for_the_earlier_files_after_a_restatement()
    {
        var answer = _folder.File("2024.json");
        string[] earlier = ["review", Auto, "--as-of", "2024-12-31", "--assumptions", Assuming("book"), "-o", answer];
        (await Command.RunAsync(earlier)).Ok();
        var restated = Write("new.csv", File.ReadAllText(Auto).Replace("32815", "32820", StringComparison.Ordinal));

        var rolled = await Command.RunAsync(["review", Auto, "--previous", answer, "--json"]);
        var warned = await Command.RunAsync(["review", restated, "--previous", answer]);
        var refused = await Command.RunAsync(["review", Auto, "--previous", answer, "--previous-data", restated]);
        var mended = await Command.RunAsync(["review", restated, "--previous", answer, "--previous-data", Auto]);

        var roll = JsonNode.Parse(rolled.Ok())?["segments"]?[0]?["roll_forward"];
        var before = JsonNode.Parse(File.ReadAllText(answer))?.Number("total", "ultimate", "mean");
        Assert.Equal(before ?? double.NaN, roll?.Number("total", "previous_ultimate") ?? 0, 1e-3);
        Assert.Equal(32_829 - 32_815, roll?["origins"]?[0]?.Number("paid", "actual"));
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("--previous-data", refused.Errors, StringComparison.Ordinal);
        Assert.Matches("(?s)^Warning: .*32,815 to 32,820.*since 31 December 2024.*Prior periods", warned.Ok());
        Assert.Equal(warned.Ok(), mended.Ok());
    }

    [Fact]
    public async Task A_segment_that_fails_does_not_stop_the_rest()
    {
        var rows = File.ReadAllLines(Files.Sample("paid-and-reported.csv"));
        var lines = Write(
            "lines.csv",
            string.Join('\n', [$"Line,{rows[0]}", .. rows.Skip(1).Select(row => $"A,{row}"), "B,2025,2025,,,100"])
        );

        var run = await Command.RunAsync(["review", lines, "--assumptions", Assuming("line=A")]);

        Assert.True(run.ExitCode == 3, run.Errors);
        Assert.Contains("Segment 2 of 2", run.Errors, StringComparison.Ordinal);
        Assert.Matches(@"(?s)^Warning: .*Left out: line=B.*line=A +327,288.*line=B \(not reviewed\)", run.Output);
    }

    [Fact]
    public async Task Files_of_the_same_losses_are_segments_of_one_total()
    {
        var copy = Write("fleet.csv", File.ReadAllText(Auto));
        var assumed = Assuming("segment=auto", "segment=fleet");

        var run = await Command.RunAsync(["review", Auto, copy, "--assumptions", assumed, "--json"]);

        Assert.Equal(2 * 312_941, JsonNode.Parse(run.Ok())?.Number("total", "paid"));
    }

    [Theory]
    [InlineData("--assumptions", "{\n\"seed\": }", 1, "Mend line 2")]
    [InlineData("--assumptions", """{"discount": 0.03}""", 1, "discount_rate")]
    [InlineData("--assumptions", """{"segments": {"motor": {}}}""", 1, "book")]
    [InlineData("--previous", """{"seed": 1}""", 1, "is not a review's answer")]
    [InlineData("--previous-data", "", 2, "needs --previous")]
    public async Task A_wrong_file_is_refused_with_the_fix(string flag, string content, int exitCode, string message)
    {
        var run = await Command.RunAsync(["review", Auto, flag, Write("given.json", content)]);

        Assert.Equal((exitCode, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_answer_never_overwrites_the_assumptions()
    {
        var assumed = Write("kept.json", "{}");

        var run = await Command.RunAsync(["review", Auto, "--assumptions", assumed, "--output", assumed]);

        Assert.Equal((2, "{}"), (run.ExitCode, File.ReadAllText(assumed)));
    }

    private string Assuming(params string[] segments)
    {
        var each = string.Join(',', segments.Select(name => $"\"{name}\": {Few}"));
        return Write("assumptions.json", $$"""{ "segments": { {{each}} } }""");
    }

    private string Write(string name, string content)
    {
        File.WriteAllText(_folder.File(name), content);
        return _folder.File(name);
    }
}
