using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Bondy.Api;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reports;
using Bondy.Reserving.Reviews;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Tests.Routes;

public class ReviewRouteTests(TestService service) : IClassFixture<TestService>
{
    // The paid chain ladder has factors of 450 / 300 and 165 / 150, and so leaves 30 + 195 unpaid.
    private const string Paid = "Year,12,24,36\n2021,100,150,165\n2022,200,300,\n2023,300,,\n";
    private const string Reported = "Year,12,24,36\n2021,150,170,175\n2022,290,335,\n2023,440,,\n";
    private const string Assumed = """{"seed": 7, "units": "£ thousands"}""";

    private readonly Caller _api = service.Caller;

    [Theory]
    [InlineData("query")]
    [InlineData("field")]
    [InlineData("file")]
    [InlineData("flat")]
    public async Task Assumptions_come_with_a_file_in_any_form(string how)
    {
        using var form = Form(("book.csv", Paid));
        var query = "";
        switch (how)
        {
            case "query":
                query = $"assumptions={Uri.EscapeDataString(Assumed)}";
                break;
            case "field":
                form.Add(new StringContent(Assumed), "assumptions");
                break;
            case "file":
                form.Add(new StringContent($"\uFEFF\r\n{Assumed}\r\n"), "assumptions", "assumptions.json");
                break;
            default:
                query = $"seed=7&units={Uri.EscapeDataString("£ thousands")}";
                break;
        }

        var answer = await _api.PostAsync($"review?{query}", form);
        var review = answer.Ok();
        Assert.Equal(HttpStatusCode.OK, answer.Status);
        Assert.Equal(225, review.Number("segments", 0, "methods", "paid_chain_ladder", "total", "unpaid"), 1e-9);
        Assert.Equal((7, "£ thousands"), (review.Number("assumptions", "seed"), review.Text("assumptions", "units")));
        Assert.Equal("matrix", review.Text("reading", "layout"));
        Assert.Null(review["id"]);
        var header = Assert.Single(answer.Message.Headers.GetValues("Bondy-Notices"));
        var notices = review.At("segments", 0, "notices").AsArray();
        Assert.NotEmpty(notices);
        Assert.All(notices, notice => Assert.Contains(notice?.Text("code"), header.Split(", ")));
    }

    [Fact]
    public async Task Files_of_different_losses_are_joined_and_others_become_segments()
    {
        using var losses = Form(("paid.csv", Paid), ("reported.csv", Reported));
        var joined = (await _api.PostAsync("review?seed=7", losses)).Ok();
        Assert.Single(joined.At("segments").AsArray());
        Assert.Equal((765, 950), (joined.Number("total", "paid"), joined.Number("total", "reported")));

        using var lines = Form(("motor.csv", Paid), ("marine.csv", Paid));
        var book = (await _api.PostAsync("review?seed=7&correlation=[[1,0.5],[0.5,1]]", lines)).Ok();
        Assert.Equal(1530, book.Number("total", "paid"));
        Assert.Contains("marine", book.Text("segments", 1, "name"), StringComparison.Ordinal);
        Assert.Equal(0.5, book.Number("assumptions", "correlation", 0, 1));
    }

    [Fact]
    public async Task A_form_that_cannot_be_read_says_which_part_is_at_fault()
    {
        using var bad = Form(
            ("paid.csv", Paid),
            ("reported.csv", Reported.Replace("170", "1x0", StringComparison.Ordinal))
        );
        (await _api.PostAsync("review", bad)).Refuses(400, "reported.csv", "1x0");

        using var none = Form();
        none.Add(new StringContent(Assumed), "assumptions", "assumptions.json");
        (await _api.PostAsync("review", none)).Refuses(400, "no_triangle");

        using var latin = Form(("paid.csv", Paid));
        latin.Add(new StringContent(Assumed, Encoding.Latin1), "assumptions");
        (await _api.PostAsync("review", latin)).Refuses(400, "assumptions", "UTF-8");
    }

    [Fact]
    public async Task Files_count_together_towards_the_limit_on_cells()
    {
        await using var small = await TestService.StartAsync("--Bondy:Limits:Cells=10");
        using var form = Form(("motor.csv", Paid), ("marine.csv", Paid));
        (await small.Caller.PostAsync("review", form)).Refuses(400, "too_large", "Bondy__Limits__Cells");
    }

    [Theory]
    [InlineData("""{"segments": {"motor": {}}}""", "motor", "book")]
    [InlineData("""{"segments": {"book": {"origins": {"1999": {"ultimate": 1}}}}}""", "1999", "2022")]
    [InlineData("""{"segments": {"book": {"paid": {"exclude": [{"origin": "1999", "age": 12}]}}}}""", "1999", "2022")]
    [InlineData("""{"segments": {"book": {"paid": {"factors": [{"age": 13, "factor": 2}]}}}}""", "13", "24")]
    [InlineData("""{"colour": 1}""", "colour", "discount_rate")]
    [InlineData("""{"risk_level": 2}""", "risk_level", "1")]
    [InlineData("""{"correlation": "high"}""", "correlation", "number")]
    [InlineData("""{"seed": """, "assumptions", "JSON")]
    public async Task A_bad_assumption_is_refused_with_what_would_do(string assumptions, string given, string known)
    {
        var name = Caller.FreshName();
        var answer = await PostAsync($"name={name}&assumptions={Uri.EscapeDataString(assumptions)}");
        answer.Refuses(400, given, known);
        Assert.Equal(0, await _api.CountAsync($"review?name={name}"));
    }

    [Fact]
    public async Task A_request_must_name_what_exists()
    {
        (await _api.PostAsync("review", "{}")).Refuses(400, "triangle_data");
        (await _api.PostAsync("review", new { triangle_name = "absent" })).Refuses(404, "absent");
        (await _api.PostAsync("review?seed=1", new { triangle_name = "absent" })).Refuses(400, "body");
        (await PostAsync("previous=absent")).Refuses(404, "review named", "absent");
        (await PostAsync("name=a%0Ab")).Refuses(400, "name");
        (await PostAsync("format=csv")).Refuses(400, "json, xlsx, html, assumptions");
    }

    [Fact]
    public async Task A_stored_review_comes_back_exactly_and_can_be_repeated()
    {
        var name = Caller.FreshName();
        var (source, sourceName) = await _api.UploadAsync();
        var before = DateTimeOffset.UtcNow;
        var posted = await _api.PostAsync("review", new { triangle_name = sourceName, name });
        var path = $"review/{posted.Ok().Text("id")}";
        (await _api.DeleteAsync($"triangle/{source}")).Ok();
        Assert.Equal((HttpStatusCode.OK, name), (posted.Status, posted.Json.Text("name")));
        Assert.Equal(posted.Bytes, (await _api.GetAsync(path)).Bytes);

        var listed = (await _api.GetAsync($"review?name={name}")).Ok().At("results", 0);
        Assert.Equal((posted.Json.Text("id"), "2025-12-31"), (listed.Text("id"), listed.Text("valuation_date")));
        Assert.InRange((DateTimeOffset)listed.At("created"), before, DateTimeOffset.UtcNow);

        var triangle = await _api.TriangleAsync($"{path}/triangle");
        Assert.Equal(Samples.Triangle.Cells, triangle.Cells);
        var assumptions = posted.Json.At("assumptions");
        var again = (await _api.PostAsync("review", new { triangle_data = triangle, assumptions })).Ok();
        Assert.True(JsonNode.DeepEquals(posted.Json["segments"], again["segments"]));

        Assert.Equal(HttpStatusCode.NoContent, (await _api.DeleteAsync(path)).Status);
        (await _api.GetAsync(path)).Refuses(404, "not_found");
        (await _api.DeleteAsync(path)).Refuses(404, "not_found");
        await AssertNoBlobsAsync(posted.Json.Text("id"));
    }

    [Fact]
    public async Task A_name_is_replaced_only_when_asked_and_only_by_a_review_that_succeeds()
    {
        var name = Caller.FreshName();
        var first = (await PostAsync($"name={name}&seed=7")).Ok().Text("id");
        (await PostAsync($"name={name}")).Refuses(400, "name_taken");
        (await PostAsync($"name={name}&overwrite=true&risk_level=2")).Refuses(400, "risk_level");
        (await PostAsync($"name={name}&overwrite=true&previous={name}")).Refuses(400, "rolls forward");
        (await _api.GetAsync($"review/{first}")).Ok();

        var second = (await PostAsync($"name={name}&overwrite=true")).Ok();
        var listed = Assert.Single((await _api.GetAsync($"review?name={name}")).Ok().At("results").AsArray());
        Assert.Equal(second.Text("id"), listed?.Text("id"));
        (await _api.GetAsync($"review/{first}")).Refuses(404);
        await AssertNoBlobsAsync(first);
    }

    [Fact]
    public async Task Of_two_overwrites_the_one_accepted_later_wins()
    {
        var name = Caller.FreshName();
        var store = service.Get<ReviewStore>();
        var earlier = await store.AcceptAsync(Organisation.Default, name, overwrite: true, previous: null);
        var later = await PostAsync($"name={name}&seed=7");
        await store.SaveAsync(
            earlier,
            new ReviewJob(Samples.Triangle, null),
            Json.Read<Review>(later.Text),
            overwrite: true
        );

        Assert.Equal(later.Ok().Text("id"), (await _api.GetAsync($"review?name={name}")).Ok().Text("results", 0, "id"));
        await AssertNoBlobsAsync(earlier.Id);
    }

    [Fact]
    public async Task A_stored_review_rolls_forward_with_its_judgements()
    {
        const string Judged = """
            {"segments": {"book": {"paid": {"factors": [{"age": 12, "factor": 2}], "tail": {"factor": 1.25}}}}}
            """;
        const string Later = "Year,12,24,36,48\n2021,100,150,165,170\n2022,200,300,340,\n2023,300,460,,\n2024,310,,,\n";
        var name = Caller.FreshName();
        var first = (await PostAsync($"name={name}&seed=7&assumptions={Uri.EscapeDataString(Judged)}")).Ok();
        var next = (await _api.PostAsync($"review?previous={name}", Encoding.UTF8.GetBytes(Later))).Ok();

        var moved = next.At("segments", 0, "roll_forward", "total");
        Assert.Equal(first.Number("total", "ultimate", "mean"), moved.Number("previous_ultimate"), 1e-6);
        Assert.Equal(5 + 40 + 160, moved.Number("paid", "actual"), 1e-9);

        // The typed factor still applies. The tail ran from 36 months, and the data now go to 48.
        var ratios = next.At("segments", 0, "link_ratios", "paid");
        Assert.Equal(2, ratios.Number("links", 0, "selected"));
        Assert.Equal(1.25 * 165 / 170, ratios.Number("selected_tail"), 1e-12);
    }

    [Fact]
    public async Task Reviews_are_listed_oldest_first_and_survive_a_backup()
    {
        await using var own = await TestService.StartAsync();
        var posted = new List<Answer>();
        foreach (var name in (string[])["c", "a", "b"])
        {
            posted.Add(await own.Caller.PostAsync($"review?seed=7&name={name}", Encoding.UTF8.GetBytes(Paid)));
        }

        using TestStore restored = new(),
            backup = new(StoreKind.Embedded);
        var folder = Path.Combine(backup.Folder, "backup");
        Assert.Equal(3, (await StoreCopy.BackUpAsync(own.Get<Database>(), folder)).Reviews);
        (await restored.RunAsync("store", "copy-from", folder)).Ok();
        var twice = await restored.RunAsync("store", "copy-from", folder);
        Assert.Contains("already holds data", twice.Errors, StringComparison.Ordinal);

        await using var again = await TestService.StartAsync(restored.Arguments);
        var page = (await again.Caller.GetAsync("review?limit=1&offset=1")).Ok();
        Assert.Equal((3, "a"), (page.Number("count"), Assert.Single(page.At("results").AsArray())?.Text("name")));
        Assert.Equal(posted[1].Bytes, (await again.Caller.GetAsync($"review/{page.Text("results", 0, "id")}")).Bytes);
    }

    [Fact]
    public async Task A_stored_review_gives_the_workbook_and_the_report_that_its_request_gave()
    {
        var name = Caller.FreshName();
        var report = await PostAsync($"name={name}&seed=7&format=html&units=%3Cb%3E");
        var path = $"review/{(await _api.GetAsync($"review?name={name}")).Ok().Text("results", 0, "id")}";
        Assert.Equal("text/html", report.Message.Content.Headers.ContentType?.MediaType);
        Assert.Contains("&lt;b&gt;", report.Text, StringComparison.Ordinal);
        Assert.Equal(report.Text, (await _api.GetAsync($"{path}?format=html")).Text);

        var excel = Download.MediaTypes[FileFormat.Xlsx];
        Answer[] workbooks =
        [
            await _api.GetAsync($"{path}?format=xlsx"),
            await _api.SendAsync(HttpMethod.Get, path, null, ("Accept", excel)),
            await PostAsync($"name={name}&overwrite=true&seed=7&format=xlsx"),
        ];
        Assert.All(workbooks, workbook =>
        {
            Assert.Equal(excel, workbook.Message.Content.Headers.ContentType?.MediaType);
            Assert.Equal($"{name}.xlsx", workbook.Message.Content.Headers.ContentDisposition?.FileNameStar);
            using var zip = new System.IO.Compression.ZipArchive(new MemoryStream(workbook.Bytes));
            Assert.NotNull(zip.GetEntry("xl/workbook.xml"));
        });
    }

    [Fact]
    public async Task The_assumptions_file_repeats_a_review_whose_seed_was_drawn()
    {
        var name = Caller.FreshName();
        var first = (await PostAsync($"name={name}&discount_rate=0.03")).Ok();
        var file = await _api.GetAsync($"review/{first.Text("id")}?format=assumptions");
        Assert.Equal($"{name}-assumptions.json", file.Message.Content.Headers.ContentDisposition?.FileNameStar);

        using var form = Form(("book.csv", Paid));
        form.Add(new ByteArrayContent(file.Bytes), "assumptions", "assumptions.json");
        var again = (await _api.PostAsync("review", form)).Ok();
        Assert.True(JsonNode.DeepEquals(first["segments"], again["segments"]));
    }

    private static MultipartFormDataContent Form(params (string Name, string Text)[] files)
    {
        var form = new MultipartFormDataContent();
        foreach (var (name, text) in files)
        {
            form.Add(new StringContent(text), "file", name);
        }

        return form;
    }

    private Task<Answer> PostAsync(string query) => _api.PostAsync($"review?{query}", Encoding.UTF8.GetBytes(Paid));

    private async Task AssertNoBlobsAsync(string owner)
    {
        await using var db = service.Get<Database>().Open();
        Assert.Empty(db.Blobs.Where(blob => blob.Owner == owner));
    }
}
