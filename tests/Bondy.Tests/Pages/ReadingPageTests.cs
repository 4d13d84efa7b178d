using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Bondy.Tests.Pages;

public class ReadingPageTests(TestService service) : IClassFixture<TestService>
{
    private const string Answers = "**/analytics/page/review*";
    private const string Paid = "AY,12,24,36\n2021,100,150,160\n2022,110,170,\n2023,120,,\n";
    private const string Reported = "AY,12,24,36\n2021,140,165,170\n2022,155,185,\n2023,175,,\n";

    [Fact]
    public async Task A_dropped_file_is_shown_and_corrected_and_its_markup_stays_text()
    {
        const string Markup = "<img src=x id=planted>";
        await using var browser = await OpenAsync();
        var page = browser.Page;
        var reading = page.Locator("#reading");
        string[] rows = ["2021,12,100,7", "2021,24,150,8", "2022,12,110,9"];
        await page.DropAsync(Markup + ".csv", $"AY,Age,Paid,{Markup}\n{string.Join('\n', rows)}");
        await Expect(reading.Locator("h3")).ToHaveTextAsync(Markup + ".csv");
        await Expect(reading.Locator(".headings td")).ToHaveTextAsync(["AY", "Age", "Paid", Markup]);
        await Expect(Shown(page, "Role of column A")).ToHaveTextAsync("Origin");
        await Expect(Shown(page, "Role of column C")).ToHaveTextAsync("Paid");

        await page.GetByLabel("Role of column D").FocusAsync();
        await page.GetByLabel("Role of column D").SelectOptionAsync("reported_loss");
        await Expect(Shown(page, "Holds")).ToHaveTextAsync("Paid, Reported (as read)");
        await Expect(page.GetByLabel("Role of column D")).ToBeFocusedAsync();

        await page.GetByLabel("Last diagonal's true date").FillAsync("2022-09-30");
        await page.Keyboard.PressAsync("Enter");
        await Expect(reading.Locator(".as-read")).ToContainTextAsync("last valued at 30 September 2022");
        await Expect(page.Locator("#planted")).ToHaveCountAsync(0);
        await page.IsAccessibleAsync();
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task A_file_with_a_routine_notice_is_shown_and_can_be_corrected()
    {
        await using var browser = await OpenAsync();
        var page = browser.Page;
        await page.DropAsync("policy.csv", Paid.Replace("AY", "Underwriting year", StringComparison.Ordinal));
        await page.Locator("#reading .routine summary").ClickAsync();

        await page.GetByLabel("Last diagonal's true date").FillAsync("2023-09-30");
        await page.Keyboard.PressAsync("Enter");

        await Expect(page.Locator("#reading .as-read")).ToContainTextAsync("30 September 2023");
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task A_refusal_points_at_its_cell_however_far_down()
    {
        await using var browser = await OpenAsync();
        var page = browser.Page;
        var rows = Enumerable.Range(0, 100).Select(row => $"{1921 + row},12,{(row == 70 ? "see note" : "100")}");
        await page.DropAsync("long.csv", $"AY,Age,Paid\n{string.Join('\n', rows)}");
        await Expect(page.Locator("#reading [role=alert]")).ToContainTextAsync("row 72, column C");
        await Expect(page.Locator("tr:has(.at-fault) > *")).ToHaveTextAsync(["72", "1991", "12", "see note"]);
        await Expect(page.Locator("#reading")).ToContainTextAsync("Rows 14 to 69 are not shown");

        await page.GetByText("Go to the cell").PressAsync("Enter");
        await Expect(page.Locator(".at-fault")).ToBeFocusedAsync();
        await page.IsAccessibleAsync();
        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await page.SetViewportSizeAsync(390, 800);
        await page.IsAccessibleAsync();
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task Paid_reported_and_premium_are_pasted_apart_and_can_be_removed()
    {
        await using var browser = await OpenAsync();
        var page = browser.Page;
        var holds = page.GetByLabel("Holds");
        var together = page.Locator(".together");
        await PasteAsync(page, Paid);
        await Expect(holds).ToHaveCountAsync(1);
        await PasteAsync(page, Reported);
        await Expect(together).ToContainTextAsync("12 cells in 2 segments");
        await holds.Nth(1).SelectOptionAsync("reported_loss");
        await Expect(together).ToContainTextAsync("Paid, Reported. 6 cells,");

        await PasteAsync(page, "2021,300\n2022,310\n2023,320\n");
        await holds.Nth(2).SelectOptionAsync("earned_premium");
        await Expect(together).ToContainTextAsync("Premium");

        await page.GetByLabel("Remove pasted 2.tsv").PressAsync("Enter");
        await Expect(holds).ToHaveCountAsync(2);
        await Expect(holds.Nth(1)).ToHaveValueAsync("earned_premium");
        await Expect(together).Not.ToContainTextAsync("Reported");

        await page.UnrouteAsync(Answers);
        await page.ReloadAsync();
        await Expect(holds.Nth(1)).ToHaveValueAsync("earned_premium");
        await Expect(page.Locator(".headline .reserve").First).ToBeVisibleAsync();
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task A_listing_asks_what_its_rows_are()
    {
        await using var browser = await OpenAsync();
        var page = browser.Page;
        await page.SetInputFilesAsync("#file", Files.Fixture("inputs", "harder", "claim-listing.csv"));
        await page.GetByText("Each row is a transaction").PressAsync("Enter");
        await Expect(page.Locator(".as-read")).ToContainTextAsync("A claim listing, made into a triangle: 6 cells");
        await Expect(Shown(page, "Amounts are")).ToHaveTextAsync("Incremental");
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task Every_layout_and_format_has_a_grid_with_its_origins_marked()
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var http = new HttpClient { BaseAddress = service.Address };
        var files = Directory
            .GetFiles(
                Path.GetDirectoryName(Files.Fixture("inputs", "matrix.csv")) ?? "",
                "*",
                SearchOption.AllDirectories
            )
            .Where(path => Path.GetFileName(path) != "cases.json")
            .ToDictionary(path => path, File.ReadAllBytes);
        using var stored = await http.PostAsync(
            "analytics/triangle/import?name=a",
            new StringContent(Paid),
            cancellation
        );
        var id = JsonNode.Parse(await stored.Content.ReadAsStringAsync(cancellation))?["id"];
        foreach (var format in new[] { "parquet", "trib", "json" })
        {
            files[format] = await http.GetByteArrayAsync($"analytics/triangle/{id}?format={format}", cancellation);
        }

        foreach (var (name, bytes) in files)
        {
            using var form = new MultipartFormDataContent { { new ByteArrayContent(bytes), "file", "a" } };
            using var response = await http.PostAsync("analytics/page/reading", form, cancellation);
            var html = await response.Content.ReadAsStringAsync(cancellation);
            Assert.True(html.Contains("<td class=\"origins", StringComparison.Ordinal), name);
            Assert.True(!name.Contains("refuse-") || html.Contains("at-fault", StringComparison.Ordinal), name);
        }
    }

    private static ILocator Shown(IPage page, string label) => page.GetByLabel(label).Locator("option:checked");

    private static async Task PasteAsync(IPage page, string csv) =>
        await page.EvaluateAsync(
            """
            text => {
              const clipboardData = new DataTransfer();
              clipboardData.setData('text/plain', text);
              document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
            }
            """,
            csv.Replace(',', '\t')
        );

    private async Task<Browser> OpenAsync()
    {
        var browser = await Browser.OpenAsync(service.Address);

        // No answer comes, so nothing is fitted and the reading stays on show.
        await browser.Page.RouteAsync(Answers, _ => { });
        await Expect(browser.Page.Locator("#welcome")).ToBeVisibleAsync();
        return browser;
    }
}
