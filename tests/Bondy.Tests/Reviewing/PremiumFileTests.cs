using System.Text;
using System.Text.Json.Nodes;
using Bondy.Reserving.Importing;

namespace Bondy.Tests.Reviewing;

public class PremiumFileTests(TestService service) : IClassFixture<TestService>
{
    private const string Paid = "AY,12,24,36\n2021,100,150,160\n2022,110,170,\n2023,120,,\n";
    private const string Premium = "Year,Earned premium\n2021,300\n2022,310\n2023,320\n";

    [Theory]
    [InlineData("a.csv", Premium)]
    [InlineData("premium.csv", "2023,320\n2021,300\n2022,310\n")]
    [InlineData("premium.csv", "1,300\n2,310\n3,320\n")]
    [InlineData("a.csv", "Year,2021,2022,2023\nPremium,300,310,320\n")]
    [InlineData("a.csv", "Jahr;Prämie\n01.01.2021;300,00\n01.01.2022;310,00\n01.01.2023;320,00\n")]
    [InlineData("a.csv", "AY,Written premium,Earned premium\n2021,1,300\n2022,2,310\n2023,3,320\nTotal,6,930\n")]
    [InlineData("a.csv", "AY,Premium\n2021H1,100\n2021H2,200\n2022H1,10\n2022H2,300\n2023H1,20\n2023H2,300\n")]
    public void A_list_gives_each_origin_its_premium(string name, string text) =>
        Assert.Equal([300, 310, 320], Premiums(Join(Read(name, text), Read("paid.csv", Paid)).Triangle.Slices[0]));

    [Fact]
    public void Fiscal_years_are_named_as_the_losses_name_them()
    {
        var book = Join(Read("paid.csv", Paid, new() { FiscalYearStart = 7 }), Read("a.csv", Premium)).Triangle;

        Assert.Equal(new DateOnly(2020, 7, 1), book.Cells.First().Period.Start);
        Assert.Equal([300, 310, 320], Premiums(book.Slices[0]));
    }

    [Theory]
    [InlineData("home-premium.csv", Premium)]
    [InlineData("a.csv", "Line,AY,Premium\nHome,2021,300\nHome,2022,310\nHome,2023,320\n")]
    public void A_list_serves_only_the_segment_that_it_names(string name, string text)
    {
        var book = Join(Read("auto-paid.csv", Paid), Read("home-paid.csv", Paid), Read(name, text)).Triangle;
        var slices = book.SliceLabels().Zip(book.Slices).ToDictionary();

        Assert.Equal([null, null, null], Premiums(slices["segment=auto"]));
        Assert.Equal([300, 310, 320], Premiums(slices["segment=home"]));
    }

    [Fact]
    public void A_triangle_can_hold_premium()
    {
        var premium = Read("a.csv", Paid, new() { Field = "earned_premium" });

        Assert.Equal([160, 170, 120], Premiums(Join(Read("paid.csv", Paid), premium).Triangle.Slices[0]));
    }

    [Fact]
    public void Origins_that_do_not_meet_are_noticed()
    {
        var book = Join(Read("paid.csv", Paid), Read("a.csv", "AY,Premium\n2020,290\n2021,300\n2022,310\n"));

        Assert.Equal([300, 310, null], Premiums(book.Triangle.Slices[0]));
        Assert.Contains(book.Notices, notice => notice.Code == "premium_unused" && notice.Message.Contains("'2020'"));
        Assert.Contains(book.Notices, notice => notice.Code == "premium_lacking" && notice.Message.Contains("2023"));
    }

    [Theory]
    [InlineData("AY,Premium\n2021,300\n2022,n.b.\n", "row 3, column B")]
    [InlineData("AY,Premium\n2021,tbc\n2022,310\n2023,320\n", "row 2, column B")]
    [InlineData("AY,Premium\n2021,300\n2021,310\n", "two premiums")]
    [InlineData("AY,Premium\n2021,300\n2022,1,310\n", "row 3, column C")]
    [InlineData("AY,Premium\n1991,300\n1992,310\n", "No premium matches")]
    [InlineData("AY,Amount\n2021,300\n2022,310\n", "No triangle was found")]
    public void A_doubtful_list_is_refused(string text, string message)
    {
        var fault = Assert.Throws<InputException>(() => Join(Read("paid.csv", Paid), Read("a.csv", text)));

        Assert.Contains(message, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_route_and_the_command_take_a_premium_file()
    {
        using var folder = new TempFolder();
        using var form = new MultipartFormDataContent();
        foreach (var (name, text) in new[] { ("paid.csv", Paid), ("premium.csv", Premium) })
        {
            File.WriteAllText(folder.File(name), text);
            form.Add(new StringContent(text), "file", name);
        }

        using var http = new HttpClient { BaseAddress = service.Address };
        var cancellation = TestContext.Current.CancellationToken;
        using var response = await http.PostAsync("analytics/review", form, cancellation);
        var run = await Command.RunAsync(["review", folder.File("paid.csv"), folder.File("premium.csv"), "--json"]);

        string[] answers = [await response.Content.ReadAsStringAsync(cancellation), run.Ok()];
        Assert.All(answers, answer => Assert.Equal(930, JsonNode.Parse(answer)?.Number("total", "earned_premium")));
    }

    private static BookFile Read(string name, string text, ImportOptions? options = null) =>
        ReviewFiles.Read(name, Encoding.UTF8.GetBytes(text), options ?? new(), new ImportLimits());

    private static Import Join(params BookFile[] files) => ReviewFiles.Join(files);

    private static List<double?> Premiums(Slice slice) =>
        [.. slice.Cells.GroupBy(cell => cell.Period).Select(origin => origin.Last().Values["earned_premium"].Mean)];
}
