using Microsoft.Playwright;

namespace WsnActors.Benchmarks;

internal static class ViewerBenchmarks
{
    // Timed in the page, from the key press to the frame after every panel is redrawn.
    private const string Press = """
        async ([key, shiftKey]) => {
          const start = performance.now();
          const shown = new Promise(done => new MutationObserver(done).observe(document.body, { attributeFilter: ['data-at'] }));
          document.body.dispatchEvent(new KeyboardEvent('keydown', { key, shiftKey, bubbles: true }));
          await shown;
          await new Promise(requestAnimationFrame);
          return performance.now() - start;
        }
        """;

    private static readonly TimeSpan BetweenPresses = TimeSpan.FromMilliseconds(250);

    private static readonly (string Folder, string Scenario)[] Traces =
    [
        ("small", ""),
        ("large", "--sensors 200 --set radio.mode=flood"),
        ("wide", "--sensors 10000 --protocol ogdc --set field.width=400 --set field.height=200"),
    ];

    public static async Task LargeTrace()
    {
        using var workspace = new Workspace();
        using var playwright = await Playwright.CreateAsync();
        var page = await Browser.NewPageAsync(playwright);
        Console.WriteLine("| events | recording | page opens | event step | phase step | round step back | event step, key held |\n|---|---|---|---|---|---|---|");
        foreach (var (folder, scenario) in Traces)
        {
            var recording = workspace.Time($"run {scenario} --trace --out {folder}");
            var url = await workspace.Start(Workspace.Wsn, $"view {folder} --port 0").StandardOutput.ReadLineAsync();
            await page.GotoAsync(url!);
            await page.WaitForSelectorAsync("body[data-at]");
            var opening = await page.EvaluateAsync<double>("performance.now()");
            var events = (await page.TextContentAsync("#position"))!.Split(' ')[^1];
            await Task.Delay(BetweenPresses);
            string[] steps =
            [
                await Steps("ArrowLeft", shift: false, 30, BetweenPresses),
                await Steps("ArrowRight", shift: true, 18, BetweenPresses),
                await Steps("PageUp", shift: false, 5, BetweenPresses),
                await Steps("ArrowRight", shift: false, 30, TimeSpan.Zero),
            ];
            Console.WriteLine($"| {events} | {recording.Seconds:0.0} s | {opening:0} ms | {string.Join(" | ", steps)} |");
        }

        async Task<string> Steps(string key, bool shift, int count, TimeSpan pause)
        {
            var times = new List<double>();
            while (times.Count < count)
            {
                times.Add(await page.EvaluateAsync<double>(Press, new object[] { key, shift }));
                await Task.Delay(pause);
            }

            return $"{Workspace.Median(times):0} ms ({times.Max():0})";
        }
    }
}
