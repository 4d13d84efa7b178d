using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Bondy.Tests.Pages;

public sealed partial class SwaggerTests(TestService service) : IClassFixture<TestService>
{
    [Fact]
    [Trait(Slow.Trait, Slow.Value)]
    public async Task Each_main_route_opens_on_an_example_that_runs()
    {
        await using var browser = await Browser.OpenAsync(new Uri(service.Address, "swagger"));
        var page = browser.Page;

        // The sample's last diagonal adds up to 312,941.
        await RunAsync(page, "square", "\"latest\": 312941");
        await RunAsync(page, "review", "312941");
        await RunAsync(page, "triangle/import", "\"cells\": 55");
        var fit = await page.RunAndWaitForResponseAsync(
            () => RunAsync(page, "development-model", "modal_task"),
            "**/development-model"
        );
        var task = JsonNode.Parse(await fit.TextAsync())?.Text("modal_task", "id");
        Assert.Equal("FINISHED", (await service.Caller.GetAsync($"tasks/{task}?wait=30")).Ok().Text("status"));
        await RunAsync(page, "development-model/{id}/predict", "modal_task");

        var import = Route(page, "triangle/import");
        await import.Locator(".opblock-summary-control").ClickAsync();
        await import.GetByText("Query options").ClickAsync();
        await import.Locator("[data-param-name=basis] select").SelectOptionAsync("cumulative");
        await import.GetByRole(AriaRole.Button, new() { Name = "Execute" }).ClickAsync();
        await Expect(import.Locator(".request-url")).ToContainTextAsync("basis=cumulative");
        Assert.Empty(browser.Faults);
    }

    private static ILocator Route(IPage page, string path) =>
        page.Locator($".opblock-post:has([data-path='/analytics/{path}'])");

    private static async Task RunAsync(IPage page, string path, string expected)
    {
        var route = Route(page, path);
        var execute = route.GetByRole(AriaRole.Button, new() { Name = "Execute" });
        await route.Locator(".opblock-summary-control").ClickAsync();
        await Expect(route.Locator("textarea")).Not.ToBeEmptyAsync();
        await route.EvaluateAsync("route => route.scrollIntoView()");
        await Expect(route.Locator("textarea")).ToBeInViewportAsync(new() { Ratio = 1 });
        await Expect(execute).ToBeInViewportAsync();

        await execute.ClickAsync();

        var answer = route.Locator(".live-responses-table tbody");
        await Expect(answer.Locator(".response-col_status")).ToHaveTextAsync(Success());
        await Expect(answer).ToContainTextAsync(expected);

        // Every open route is drawn again at each step.
        await route.Locator(".opblock-summary-control").ClickAsync();
    }

    [GeneratedRegex(@"^20\d")]
    private static partial Regex Success();
}
