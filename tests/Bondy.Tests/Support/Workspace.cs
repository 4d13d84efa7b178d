using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Bondy.Tests;

/// <summary>What a user does on the page, each step waiting for its answer.</summary>
internal static class Workspace
{
    public static ILocator Button(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static ILocator Field(this IPage page, string label) => page.GetByLabel(label, new() { Exact = true });

    public static ILocator Reserve(this IPage page) => page.Locator(".headline .reserve").First;

    public static async Task SettleAsync(this IPage page)
    {
        await Expect(page.Reserve()).ToBeVisibleAsync();
        await Expect(page.Locator("#workspace")).ToHaveAttributeAsync("aria-busy", "false");
    }

    public static async Task PressAsync(this IPage page, ILocator control, string key = "Enter")
    {
        await control.PressAsync(key);
        await page.SettleAsync();
    }

    public static Task ShowAsync(this IPage page, string tab) => page.PressAsync(page.Button(tab));

    public static async Task EnterAsync(this IPage page, string label, string text)
    {
        await page.Field(label).FillAsync(text);
        await page.PressAsync(page.Field(label));
    }

    public static async Task SaveAsAsync(this IPage page, string name)
    {
        await page.Button("Save").PressAsync("Enter");
        await page.Locator("#save-name").FillAsync(name);
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#standing")).ToHaveTextAsync("Saved");
    }

    public static async Task DropAsync(this IPage page, string name, string text) =>
        await page.EvaluateAsync(
            """
            ([name, text]) => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], name));
              document.dispatchEvent(new DragEvent('drop', { dataTransfer }));
            }
            """,
            new[] { name, text }
        );

    public static async Task<byte[]> DownloadAsync(this IPage page, string format)
    {
        await page.Button("Download").PressAsync("Enter");
        var download = await page.RunAndWaitForDownloadAsync(() =>
            page.Locator($"[data-download={format}]").PressAsync("Enter")
        );
        return await File.ReadAllBytesAsync(await download.PathAsync());
    }

    public static async Task<long> SeedAsync(this IPage page) =>
        (long)(JsonNode.Parse(await page.DownloadAsync("assumptions")) ?? new JsonObject()).Number("seed");

    /// <summary>The page's reserve and range are those of an answer from the API.</summary>
    public static async Task ShowsAsync(this IPage page, JsonNode answer)
    {
        await page.SettleAsync();
        await Expect(page.Reserve()).ToHaveTextAsync(Money("mean"));
        await Expect(page.Locator(".headline"))
            .ToContainTextAsync($"{Money("quantiles", "0.05")} to {Money("quantiles", "0.95")}");

        string Money(params object[] path) =>
            answer.At("total", "unpaid").Number(path).ToString("N0", CultureInfo.InvariantCulture);
    }

    public static async Task<JsonNode> ReviewAsync(this Caller api, string file, string assumptions, string more = "")
    {
        var path = $"review?assumptions={Uri.EscapeDataString(assumptions)}{more}";
        return (await api.PostAsync(path, Encoding.UTF8.GetBytes(file))).Ok();
    }

    public static async Task IsAccessibleAsync(this IPage page)
    {
        // A file that is being read is faded, and fades back in.
        await Expect(page.Locator("[aria-busy=true] > .reading")).ToHaveCountAsync(0);
        await page.EvaluateAsync(
            "Promise.allSettled(document.getAnimations().filter(one => one.transitionProperty).map(one => one.finished))"
        );
        var findings = (await page.RunAxe()).Violations.Where(finding => finding.Impact is "serious" or "critical");
        var listed = findings.Select(finding => $"{finding.Id}: {finding.Nodes[0].Html}").ToList();
        Assert.True(listed.Count == 0, string.Join('\n', listed));
        Assert.False(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"));
    }
}
