using System.Text;
using System.Text.Json.Nodes;
using ClosedXML.Excel;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Bondy.Tests.Pages;

public class PageTests(TestService service) : IClassFixture<TestService>
{
    private const string Key = "browser-0123456789abcdef";
    private const string Markup = "<img src=x id=planted>";

    private static readonly string Both = File.ReadAllText(Files.Sample("paid-and-reported.csv"));
    private static readonly string Paid = File.ReadAllText(Files.Sample("auto.csv"));

    private readonly Caller _api = service.Caller;

    [Fact]
    public async Task A_review_is_judged_saved_reloaded_rolled_forward_and_downloaded()
    {
        var earlier = string.Join(
            '\n',
            Both.Split('\n').Where(row => !row.Contains(",2025,", StringComparison.Ordinal))
        );
        await using var browser = await Browser.OpenAsync(service.Address);
        var page = browser.Page;
        page.Dialog += (_, question) => question.AcceptAsync();
        await Expect(page.Locator("#welcome")).ToBeVisibleAsync();
        await page.DropAsync("2024.csv", earlier);
        await page.SettleAsync();
        var seed = await page.SeedAsync();

        await page.ShowAsync("Link ratios");
        await page.GetByLabel("Exclude 2017 at 60").ClickAsync();
        await page.EnterAsync("Comment on Paid ratio of 2017 from 60 months", "One large claim.");
        await page.EnterAsync("Tail factor", "1.05");
        await page.ShowAsync("Methods");
        await page.GetByLabel("Reported chain ladder for 2023").ClickAsync();
        await page.GetByLabel("Basis of 2024").ClickAsync();
        await page.Field("Weight of Bondy on both").FillAsync("40");
        await page.Field("Weight of Paid Cape Cod").FillAsync("50");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#editor .error")).ToContainTextAsync("add up to 90%");
        await page.EnterAsync("Weight of Paid Cape Cod", "60");
        await page.ShowAsync("Assumptions");
        await page.EnterAsync("Discount rate, %", "3 3.5");

        var assumptions = $$"""
            { "seed": {{seed}}, "discount_rate": [0.03, 0.035], "segments": { "book": {
              "paid": {
                "exclude": [{ "origin": "2017", "age": 60, "comment": "One large claim." }], "tail": { "factor": 1.05 }
              },
              "origins": {
                "2023": { "method": "reported_chain_ladder" },
                "2024": { "weights": { "paid_cape_cod": 0.6, "bondy_both": 0.4 } }
              }
            } } }
            """;
        var expected = await _api.ReviewAsync(earlier, assumptions);
        await page.ShowsAsync(expected);
        await page.SaveAsAsync("2024");
        await page.ReloadAsync();
        await page.ShowsAsync(expected);
        await Expect(page.Locator("#standing")).ToHaveTextAsync("Saved");
        await page.PressAsync(page.Button("Undo"));
        await Expect(page.Field("Discount rate, %")).ToHaveValueAsync("0");

        await page.Button("Open").ClickAsync();
        await page.Button("Open 2024").ClickAsync();
        await Expect(page.Locator("#standing")).ToHaveTextAsync("Saved");
        var reopened = JsonNode.Parse(await page.DownloadAsync("json")) ?? new JsonObject();
        Assert.True(JsonNode.DeepEquals(expected["assumptions"], reopened["assumptions"]));
        Assert.True(JsonNode.DeepEquals(expected["total"], reopened["total"]));

        await page.Button("Open").ClickAsync();
        await page.Button("Roll forward 2024").ClickAsync();
        await page.DropAsync("2025.csv", Both);
        await page.ShowsAsync(await _api.ReviewAsync(Both, "{}", "&previous=2024"));
        await Expect(page.Locator(".panel")).ToContainTextAsync("The book since 31 December 2024");

        // A file adds to what is carried.
        const string Added = """{ "segments": { "book": { "paid": { "average": { "latest": 3 } } } } }""";
        var file = new FilePayload
        {
            Name = "added.json",
            MimeType = "application/json",
            Buffer = Encoding.UTF8.GetBytes(Added),
        };
        await page.SetInputFilesAsync("#assumptions-file", file);
        await page.ShowsAsync(await _api.ReviewAsync(Both, Added, "&previous=2024"));
        await page.ShowAsync("Link ratios");
        await page.PressAsync(page.GetByLabel("Remove: Paid factors"));
        await page.PressAsync(page.GetByLabel("Remove: Paid tail"));
        await page.PressAsync(page.GetByLabel("Remove: Origin 2023"));
        const string Cleared = """{ "segments": { "book": { "clear": ["paid.tail", "origins.2023"] } } }""";
        await page.ShowsAsync(await _api.ReviewAsync(Both, Cleared, "&previous=2024"));
        await page.PressAsync(page.Locator("#undo"));
        await page.PressAsync(page.Locator("#undo"));
        await page.PressAsync(page.GetByLabel("Remove: Paid ratio of 2017"));
        var unjudged = """{ "segments": { "book": { "clear": ["paid.exclude"] } } }""";
        await page.ShowsAsync(await _api.ReviewAsync(Both, unjudged, "&previous=2024"));

        using var workbook = new XLWorkbook(new MemoryStream(await page.DownloadAsync("xlsx")));
        Assert.Contains(workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed()), cell => cell.HasFormula);
        var report = Encoding.UTF8.GetString(await page.DownloadAsync("html"));
        Assert.Contains(await page.Reserve().InnerTextAsync(), report, StringComparison.Ordinal);

        await page.ShowAsync("Assumptions");
        await page.EnterAsync("Discount rate, %", "");
        await page.Locator("select[data-path*=hold]").SelectOptionAsync("ultimates");
        const string Held = """
            { "hold": "ultimates", "clear": ["discount_rate"], "segments": { "book": { "clear": ["paid.exclude"] } } }
            """;
        var held = await _api.ReviewAsync(Both, Held, "&previous=2024");
        await page.ShowsAsync(held);
        await Expect(page.Field("Discount rate, %")).ToHaveValueAsync("0");
        await page.SaveAsAsync("2025");

        await page.Button("Open").ClickAsync();
        await page.Button("Delete 2024").ClickAsync();
        await Expect(page.Button("Delete 2024")).ToHaveCountAsync(0);
        Assert.Equal(0, await _api.CountAsync("review?name=2024"));

        // The saved roll-forward has its own copy of the review that is gone.
        await page.Button("Open 2025").ClickAsync();
        await page.SettleAsync();
        await page.ShowAsync("Assumptions");
        await page.EnterAsync("Units", "USD");
        await Expect(page.Locator("#standing")).ToHaveTextAsync("Not saved");
        await page.ShowsAsync(held);
        await page.PressAsync(page.Button("Stop rolling forward"));
        await Expect(page.Locator("select[data-path*=hold]")).ToHaveCountAsync(0);
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task The_sample_opens_with_no_click_and_takes_a_file_of_assumptions()
    {
        await using var browser = await Browser.OpenAsync(new Uri(service.Address, "?sample=annual"));
        var page = browser.Page;
        await page.ShowsAsync(await _api.ReviewAsync(Both, """{ "seed": 1, "line_of_business": "CA" }"""));

        await page.SetInputFilesAsync("#assumptions-file", Files.Sample("assumptions.json"));
        var expected = await _api.ReviewAsync(Both, File.ReadAllText(Files.Sample("assumptions.json")));
        await page.ShowsAsync(expected);
        await page.ReloadAsync();
        await page.ShowsAsync(expected);
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task Claim_counts_bring_their_methods_a_severity_trend_and_marked_diagonals()
    {
        var file = await File.ReadAllTextAsync(
            Files.Sample("changing-book.csv"),
            TestContext.Current.CancellationToken
        );
        await using var browser = await Browser.OpenAsync(service.Address);
        var page = browser.Page;
        await Expect(page.Locator("#welcome")).ToBeVisibleAsync();
        await page.DropAsync("claims.csv", file);
        await page.SettleAsync();
        var seed = await page.SeedAsync();

        await page.ShowAsync("Methods");
        await page.GetByLabel("Frequency and severity for 2025").ClickAsync();
        await page.EnterAsync("Yearly severity trend, %", "6");
        await page.PressAsync(page.GetByLabel("Keep Bondy from restating"), "Space");

        var assumptions = $$"""
            { "seed": {{seed}}, "segments": { "book": {
              "model_config": { "restate_history": false },
              "severity_trend": 0.06, "origins": { "2025": { "method": "frequency_severity" } }
            } } }
            """;
        await page.ShowsAsync(await _api.ReviewAsync(file, assumptions));
        await page.ShowAsync("Checks");
        var closures = page.Locator("section.card", new() { HasText = "Closure rate" });
        await Expect(closures).ToContainTextAsync("From 31 December 2023 the diagonals are higher");
        await Expect(closures.Locator("td b")).ToHaveCountAsync(8 + 9 + 10);
        await page.IsAccessibleAsync();
    }

    [Fact]
    public async Task Keys_move_about_the_ratios_and_focus_outlives_each_answer()
    {
        await using var browser = await Browser.OpenAsync(new Uri(service.Address, "?sample=paid"));
        var page = browser.Page;
        var focused = page.Locator(":focus");
        await page.ShowAsync("Link ratios");
        var before = await page.Reserve().InnerTextAsync();
        foreach (var key in "Tab Tab Tab Tab Tab Tab Tab ArrowDown ArrowRight Space".Split(' '))
        {
            await page.Keyboard.PressAsync(key);
        }

        await page.SettleAsync();
        await Expect(page.GetByLabel("Exclude 2017 at 24")).ToBeFocusedAsync();
        await Expect(focused).ToHaveAttributeAsync("aria-pressed", "true");
        await Expect(page.Locator(".change")).ToContainTextAsync($"from {before}");
        await page.PressAsync(focused, "Control+z");
        await Expect(page.Reserve()).ToHaveTextAsync(before);
        await page.PressAsync(focused, "Control+Shift+z");
        await Expect(focused).ToHaveAttributeAsync("aria-pressed", "true");

        // What is typed in the next field, while an answer is on its way, stays.
        await page.Keyboard.PressAsync("Tab");
        await page.Keyboard.TypeAsync("1.9");
        await page.Keyboard.PressAsync("Tab");
        await page.Keyboard.TypeAsync("1,4");
        await page.SettleAsync();
        await Expect(page.GetByLabel("Factor for 12")).ToHaveValueAsync("*1.9000");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#problem")).ToContainTextAsync("'1,4' is not a number");
        await page.EnterAsync("Tail factor", "-1");
        await Expect(page.Locator("#problem")).ToContainTextAsync("tail.factor");
        await Expect(page.Field("Tail factor")).ToHaveValueAsync("1.0000");

        await page.PressAsync(page.GetByLabel("Volume latest 3 for 36"));
        await Expect(page.Locator(".judgements")).ToContainTextAsync("Volume-weighted average of the latest 3");
        await Expect(page.Field("Comment on Paid factor from 36 months")).ToBeEmptyAsync();
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task A_slow_answer_can_be_cancelled_and_never_replaces_a_newer_one()
    {
        await using var browser = await Browser.OpenAsync(new Uri(service.Address, "?sample=paid"));
        var page = browser.Page;
        await page.ShowAsync("Link ratios");

        // Holds back each answer for a tail of 1.5, whether or not it is still wanted.
        await page.EvaluateAsync(
            """
            () => {
              const send = fetch;
              window.held = [];
              window.fetch = async (url, options) => {
                if (!options.body.get('state').includes('"factor":1.5}')) return send(url, options);
                const text = await (await send(url, { ...options, signal: null })).text();
                return new Promise(resolve => held.push(() => resolve(new Response(text))));
              };
            }
            """
        );
        var tail = page.Field("Tail factor");
        await tail.FillAsync("1.5");
        await tail.PressAsync("Enter");
        await page.Button("Cancel").ClickAsync();
        await Expect(tail).ToHaveValueAsync("1.0000");

        await tail.FillAsync("1.5");
        await tail.PressAsync("Enter");
        await page.EnterAsync("Tail factor", "1.1");
        await page.WaitForFunctionAsync("() => held.length === 2");
        await page.EvaluateAsync("() => held.forEach(release => release())");
        var newer = """{ "seed": 1, "segments": { "book": { "paid": { "tail": { "factor": 1.1 } } } } }""";
        await page.ShowsAsync(await _api.ReviewAsync(Paid, newer));
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task Segments_are_totalled_and_markup_stays_text()
    {
        var book = Labelled("Line", $"{Markup}A", $"{Markup}B");
        await using var browser = await Browser.OpenAsync(service.Address);
        var page = browser.Page;
        await page.DropAsync($"{Markup}.csv", book);
        await page.GetByLabel("Line of business of").Last.SelectOptionAsync("WC");
        await page.GetByLabel("Correlation between").FillAsync("1 0.5; 0.5 1");
        await page.PressAsync(page.GetByLabel("Correlation between"));
        var second = (await page.Locator("[data-segment]").Last.InnerTextAsync()).Trim();
        var assumptions = $$"""
            { "seed": {{await page.SeedAsync()}}, "correlation": 0.5,
              "segments": { "{{second}}": { "line_of_business": "WC" } } }
            """;
        Assert.Contains(Markup, second, StringComparison.Ordinal);
        await page.ShowsAsync(await _api.ReviewAsync(book, assumptions));
        await page.IsAccessibleAsync();

        await page.ShowAsync("Assumptions");
        await page.EnterAsync("Comment on the review", $"\">{Markup}");
        await page.EnterAsync("Units", Markup);
        await Expect(page.Locator(".panel dl")).ToContainTextAsync($"\">{Markup}");
        await page.SaveAsAsync(Markup);
        await page.Button("Open").ClickAsync();
        await Expect(page.Locator("#saved")).ToContainTextAsync(Markup);
        await page.IsAccessibleAsync();
        await Expect(page.Locator("#planted")).ToHaveCountAsync(0);
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task Pasted_currencies_are_warned_of_before_any_number_until_they_have_rates()
    {
        var book = Labelled("Currency", "USD", "EUR");
        await using var browser = await Browser.OpenAsync(service.Address);
        var page = browser.Page;
        await page.IsAccessibleAsync();
        await page.EvaluateAsync(
            """
            text => {
              const clipboardData = new DataTransfer();
              clipboardData.setData('text/plain', text);
              document.dispatchEvent(new ClipboardEvent('paste', { clipboardData }));
            }
            """,
            book.Replace(',', '\t')
        );
        await Expect(page.Locator(".serious, .reserve").First).ToContainTextAsync("Warning:");
        await Expect(page.Locator("#status")).ToContainTextAsync("Read the warnings first");

        await page.ShowAsync("Assumptions");
        await page.EnterAsync("Seed", "1");
        await page.Field("One USD is worth").FillAsync("1");
        await page.EnterAsync("One EUR is worth", "1.1");
        await page.ShowsAsync(
            await _api.ReviewAsync(book, """{ "seed": 1, "exchange_rates": { "USD": 1, "EUR": 1.1 } }""")
        );
        await Expect(page.Locator(".serious")).ToHaveCountAsync(0);
    }

    [Fact]
    [Trait(Slow.Trait, Slow.Value)]
    public async Task No_tab_has_a_serious_accessibility_fault()
    {
        await using var browser = await Browser.OpenAsync(new Uri(service.Address, "?sample=annual"));
        var page = browser.Page;
        foreach (var tab in "Summary,Link ratios,Development,Checks,Assumptions,Data,Methods".Split(','))
        {
            await page.ShowAsync(tab);
            await page.IsAccessibleAsync();
        }

        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await page.SetViewportSizeAsync(390, 800);
        await page.GetByLabel("Basis of 2025").ClickAsync();
        await Expect(page.Button("Apply")).ToBeVisibleAsync();
        await page.IsAccessibleAsync();
        await page.Keyboard.PressAsync("Escape");
        await Expect(page.GetByLabel("Basis of 2025")).ToBeFocusedAsync();
        await page.ShowAsync("Link ratios");
        await page.IsAccessibleAsync();
    }

    [Fact]
    public async Task A_saved_review_stands_only_for_its_own_data_and_organisation()
    {
        await using var keyed = await TestService.StartAsync(
            $"--Bondy:Keys:motor={Key}",
            $"--Bondy:Keys:marine={Key}0"
        );
        using var owner = new Caller(keyed.Address, Key);
        using var other = new Caller(keyed.Address, Key + "0");
        var id = (await owner.ReviewAsync(Paid, "{}", "&name=ours")).Text("id");
        var saved = $$"""{ "saved": "{{id}}" }""";

        Assert.Equal("true", (await AskAsync(owner, Paid, saved)).Ok().Text("answer", "is_saved"));
        var corrected = Paid.Replace("9439", "9440", StringComparison.Ordinal);
        Assert.Equal("false", (await AskAsync(owner, corrected, saved)).Ok().Text("answer", "is_saved"));
        Assert.Equal("false", (await AskAsync(other, Paid, saved)).Ok().Text("answer", "is_saved"));
        (await AskAsync(other, Paid, """{ "previous": "ours" }""")).Refuses(404, "not_found");

        static Task<Answer> AskAsync(Caller caller, string file, string state) =>
            caller.PostAsync($"page/review?state={Uri.EscapeDataString(state)}", Encoding.UTF8.GetBytes(file));
    }

    [Fact]
    public async Task The_page_asks_for_a_key_when_one_is_needed()
    {
        await using var keyed = await TestService.StartAsync($"--Bondy:Keys:default={Key}");
        await using var browser = await Browser.OpenAsync(new Uri(keyed.Address, "?sample=paid"));
        var page = browser.Page;
        await page.GetByLabel("API key").FillAsync(Key + "0");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#sign-in .error")).ToContainTextAsync("unknown or revoked");
        await page.EnterAsync("API key", Key);
        await page.ReloadAsync();
        await page.SettleAsync();
    }

    [Fact]
    public async Task Swagger_signs_in_and_runs_the_main_example()
    {
        await using var keyed = await TestService.StartAsync($"--Bondy:Keys:default={Key}");
        await using var browser = await Browser.OpenAsync(new Uri(keyed.Address, "swagger"));
        var page = browser.Page;
        await page.Locator(".auth-wrapper .authorize").ClickAsync();
        await page.Locator(".auth-container input").FillAsync($"Api-Key {Key}");
        await page.Locator(".auth-container .authorize").ClickAsync();
        await page.Locator(".auth-container .btn-done").ClickAsync();
        await page.Locator("[data-path='/analytics/square']").ClickAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Execute" }).ClickAsync();
        await Expect(page.Locator(".live-responses-table tbody .response-col_status")).ToHaveTextAsync("200");
        await Expect(page.Locator(".live-responses-table")).ToContainTextAsync("\"latest\": 312941");
    }

    /// <summary>The paid sample, once for each label.</summary>
    private static string Labelled(string heading, params string[] labels)
    {
        var lines = Paid.Trim().Split('\n');
        var rows = labels.SelectMany(label => lines.Skip(1).Select(row => $"{label},{row}"));
        return string.Join('\n', rows.Prepend($"{heading},{lines[0]}"));
    }
}
