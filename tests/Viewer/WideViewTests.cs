using System.Text.Json;
using Microsoft.Playwright;
using WsnActors.Benchmarks;
using static Microsoft.Playwright.Assertions;

namespace WsnActors.Tests;

/// <summary>Large fields, small windows, and two runs at once.</summary>
public sealed class WideViewTests : IDisposable
{
    private readonly Sandbox box = new();

    public WideViewTests() => SetDefaultExpectTimeout(60_000);

    public void Dispose() => box.Dispose();

    [Fact]
    public async Task A_large_field_is_counted_whole_in_squares_and_drawn_sensor_by_sensor_when_zoomed_in()
    {
        box.Wsn("run --sensors 2000 --protocol ogdc --set field.width=400 --set field.height=100 --set stop.max_rounds=1 --trace --out r").Succeeded();
        await using var server = await Viewer.ViewerServer.StartAsync(new(box.PathOf("r"), 1), port: 0);
        using var client = new HttpClient { BaseAddress = new Uri(server.Url) };
        var run = JsonElement.Parse(await client.GetStringAsync("/api/run"));
        Assert.Equal(["sensor", "filter", "coverage"], run.GetProperty("breakpoints").EnumerateArray().Select(name => $"{name}"));

        var cells = (await Frame("x=200&y=50&width=400&height=100")).GetProperty("cells");
        var counts = cells.GetProperty("states").EnumerateArray().Index()
            .ToDictionary(state => $"{state.Item}", state => cells.GetProperty("squares").EnumerateArray().Sum(square => square[2 + state.Index].GetInt32()));
        var active = (int)box.Export("r", "rounds")[0].Number("active");
        Assert.Equal((active, 2000 - active), (counts["active"], counts["sleep"]));

        // Those up to a sensing range outside the view reach into it.
        var inCorner = box.Export("r", "sensors").Where(sensor => sensor.Number("x") >= 345 && sensor.Number("y") <= 55).Select(sensor => sensor["id"]).ToHashSet();
        var shown = (await Frame("x=375&y=25&width=50&height=50")).GetProperty("sensors").EnumerateArray().Select(sensor => $"{sensor.GetProperty("id")}").ToHashSet();
        Assert.Superset(inCorner, shown);
        Assert.InRange(shown.Count, 100, inCorner.Count + 1);

        async Task<JsonElement> Frame(string view) => JsonElement.Parse(await client.GetStringAsync($"/api/frame?at={run.GetProperty("events")}&{view}"));
    }

    [NeedsFact("chromium", "chromium-browser", "google-chrome")]
    [Trait("Category", "Slow")]
    public async Task Two_runs_open_at_their_first_difference_move_together_and_fit_a_small_window()
    {
        box.Write("s.toml", "deployment.sensors = 30\nstop.max_rounds = 3\n[sweep]\nruns = 2\nvary = { radio.loss = [0, 0.02] }");
        box.Wsn("sweep s.toml --out r").Succeeded();
        var url = box.Start("view r --beside 2 --port 0").AwaitText("pair.html").Out.Trim();
        var firstLoss = JsonElement.Parse(box.Wsn("trace r --run 2 --type loss --format jsonl").Out.Split('\n')[0]).GetProperty("event");
        using var playwright = await Playwright.CreateAsync();
        var page = await Browser.NewPageAsync(playwright);
        await page.SetViewportSizeAsync(1100, 700);
        await page.GotoAsync(url);
        var (left, right) = (page.FrameLocator("#left"), page.FrameLocator("#right"));
        await Expect(page.Locator("#about")).ToContainTextAsync("radio.loss: 0 | 0.02");
        await Expect(left.Locator("body")).ToHaveAttributeAsync("data-at", $"{firstLoss}");
        await Expect(left.Locator("#events .current")).ToContainTextAsync("receives INFO");
        await Expect(right.Locator("#events .current")).ToContainTextAsync("misses INFO");

        await page.Keyboard.PressAsync("PageDown");
        await page.Keyboard.PressAsync("PageDown");
        await Expect(right.Locator("#position")).ToContainTextAsync("Round 2 · sensing");

        await page.GotoAsync(url.Replace("pair.html", "?run=2"));
        await page.WaitForSelectorAsync("body[data-at]");
        var cutOff = await page.EvaluateAsync<string[]>("""
            () => [...document.querySelectorAll('header > *, nav *, h2 > *, .legend > *, section, aside')].filter(part => {
              const [own, frame] = [part.getBoundingClientRect(), (part.parentElement.closest('section') ?? document.body).getBoundingClientRect()];
              return own.right > Math.min(frame.right, innerWidth) + 1 || own.bottom > Math.min(frame.bottom, innerHeight) + 1 || (part.id === 'about' && part.scrollWidth > part.clientWidth);
            }).map(part => part.outerHTML.slice(0, 60))
            """);
        Assert.Empty(cutOff);
        box.Wsn("view r --beside 3").Failed(2, "different places", "seed: 1 | 2");
    }
}
