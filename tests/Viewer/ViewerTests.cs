using System.Net;
using System.Text.Json;
using Microsoft.Playwright;
using WsnActors.Benchmarks;
using static Microsoft.Playwright.Assertions;

namespace WsnActors.Tests;

public sealed class ViewerTests : IDisposable
{
    private readonly Sandbox box = new();

    public ViewerTests() => SetDefaultExpectTimeout(60_000);

    public void Dispose() => box.Dispose();

    [NeedsFact("chromium", "chromium-browser", "google-chrome")]
    [Trait("Category", "Slow")]
    public async Task A_failed_run_opens_at_its_error()
    {
        BuggyProtocolTests.CopyPluginTo(box);
        box.Wsn($"run --sensors 40 --trace --out r {BuggyProtocolTests.Buggy}throws").Failed(1);
        using var playwright = await Playwright.CreateAsync();
        var page = await Browser.NewPageAsync(playwright);
        await page.GotoAsync(Serve("r"));
        await Expect(page.Locator("#failure")).ToContainTextAsync("OnPacket threw KeyNotFoundException");
        await Expect(page.Locator("#events .current")).ToContainTextAsync("stops the run");
        await Expect(page.Locator("#causes")).ToContainTextAsync("receives PING");
        await page.Keyboard.PressAsync("PageUp");
        await Expect(page.Locator("#position")).ToContainTextAsync("Round 1 · sensing");
        await Expect(page.Locator("#notice")).ToBeEmptyAsync();
    }

    [NeedsFact("chromium", "chromium-browser", "google-chrome")]
    [Trait("Category", "Slow")]
    public async Task A_user_steps_both_ways_finds_two_leaders_and_shares_the_place()
    {
        box.Wsn("run --sensors 40 --set radio.loss=0.2 --trace --out r").Succeeded();
        var elections = box.Wsn("trace r --type election --format jsonl").Out.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line));
        var second = elections.Where(e => $"{e.GetProperty("peer")}" == $"{e.GetProperty("sensor")}")
            .GroupBy(e => $"{e.GetProperty("round")} {e.GetProperty("subregion")}").SelectMany(rivals => rivals.Skip(1)).MinBy(e => e.GetProperty("event").GetInt32());
        using var playwright = await Playwright.CreateAsync();
        var page = await Browser.NewPageAsync(playwright);
        var errors = new List<string>();
        page.PageError += (_, error) => errors.Add(error);
        await page.GotoAsync(Serve("r"));
        var position = page.Locator("#position");

        await Expect(position).ToContainTextAsync("Round 1 · sensing");
        foreach (var (key, expected) in new[] { ("PageDown", "Round 2 · sensing"), ("Shift+ArrowLeft", "Round 2 · decision"), ("Shift+ArrowLeft", "Round 2 · exchange"), ("Home", "event 1 of"), ("ArrowRight", "event 2 of"), ("ArrowLeft", "event 1 of") })
        {
            await page.Keyboard.PressAsync(key);
            await Expect(position).ToContainTextAsync(expected);
        }

        await Expect(page.Locator("#inspector")).ToContainTextAsync("Peer table: 0 heard");
        await page.ClickAsync("#find");
        await Expect(page.Locator("body")).ToHaveAttributeAsync("data-at", $"{second.GetProperty("event")}");
        await Expect(page.Locator("#inspected")).ToHaveTextAsync($"Sensor {second.GetProperty("sensor")}");
        await Expect(page.Locator(".why").First).ToContainTextAsync("another sensor that also leads here");
        await Expect(page.Locator("#peers tr")).ToHaveCountAsync(second.GetProperty("detail").GetProperty("candidates").GetInt32());
        await Expect(page.Locator("#events .current")).ToContainTextAsync("elects itself");
        await Expect(page.Locator("#sequence .current")).ToHaveCountAsync(1);

        var colleague = await Browser.NewPageAsync(playwright);
        await colleague.GotoAsync(page.Url);
        await Expect(colleague.Locator("#inspector")).ToHaveTextAsync((await page.TextContentAsync("#inspector"))!);

        await page.SelectOptionAsync("#filter-kind", "loss");
        await Expect(page.Locator("#events .event:not(.loss)")).ToHaveCountAsync(0);
        await page.SelectOptionAsync("#breakpoint", "coverage");
        await page.FillAsync("#below", "0.5");
        await page.ClickAsync("#find");
        await Expect(position).ToContainTextAsync($"Round {box.Export("r", "runs")[0].Number("lifetime50") + 1} · sensing");

        await page.FillAsync("#round", "1");
        await Expect(position).ToContainTextAsync("Round 1 ·");
        await page.SelectOptionAsync("#pace", "round");
        await page.ClickAsync("#play");
        await Expect(position).ToContainTextAsync($"Round {box.Export("r", "runs")[0]["rounds"]} ·");
        var shown = box.Export("r", "sensors").Single(sensor => sensor["id"] == $"{second.GetProperty("sensor")}");
        await page.GotoAsync($"{page.Url.Split('#')[0]}#at=99999999&sensor={shown["id"]}");
        await Expect(page.Locator("#ledger b")).ToHaveTextAsync($"{shown.Number("remaining_j"):0.000000}");
        Assert.Empty(errors);
    }

    [NeedsFact("chromium", "chromium-browser", "google-chrome")]
    [Trait("Category", "Slow")]
    public async Task A_click_on_the_map_explains_a_sensor_and_its_id_stays_text()
    {
        const string Id = "<script>document.title='x'</script><img src=x>";
        box.Write("d.json", JsonSerializer.Serialize(new[] { new { id = "west", x = 0, y = 0 }, new { id = Id, x = 4, y = 0 }, new { id = "east", x = 8, y = 0 } }));
        box.Wsn("run --deployment d.json --protocol greedy --set field.subregions=[1,1] --trace --out r").Succeeded();
        using var playwright = await Playwright.CreateAsync();
        var page = await Browser.NewPageAsync(playwright);
        await page.GotoAsync(Serve("r") + "#sensor=west");
        await Expect(page.Locator(".why").Last).ToContainTextAsync($"3 of its 3 primary points in the field are covered, by {Id}");

        // The sensor in the middle is the only one awake, so all 9 points on the line are its alone.
        await page.ClickAsync("#map");
        await Expect(page.Locator("#inspected")).ToHaveTextAsync($"Sensor {Id}");
        await Expect(page.Locator(".why").Last).ToContainTextAsync("only it covers 9 primary points");
        await Expect(page.Locator("body script, body img")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_server_answers_only_to_its_own_name_and_serves_no_other_files()
    {
        var server = box.Start("view --port 0").AwaitText("Ctrl-C");
        using var client = new HttpClient { BaseAddress = new Uri(server.Out.Trim()) };
        Assert.Equal("127.0.0.1", client.BaseAddress.Host);
        Assert.Equal(150, JsonElement.Parse(await client.GetStringAsync("/api/run")).GetProperty("sensors").GetInt32());
        foreach (var (path, status) in new[] { ("/results.db", 404), ("/..%2Fwsn.dll", 404), ("/api/frame?at=0", 400), ("/api/frame?at=x", 400), ("/api/sensor?id=';--", 400), ("/api/run?run=7", 400) })
        {
            Assert.Equal((path, status), (path, (int)(await client.GetAsync(path)).StatusCode));
        }

        client.DefaultRequestHeaders.Host = "rebound.invalid";
        Assert.Equal(HttpStatusCode.Forbidden, (await client.GetAsync("/api/run")).StatusCode);
        box.Wsn($"view --port {client.BaseAddress.Port}").Failed(1, "in use");
    }

    [Fact]
    public void A_missing_untraced_or_damaged_result_says_what_to_do()
    {
        box.Wsn("view r").Failed(2, "There is no", "wsn run");
        box.Wsn("run --sensors 9 --out r").Succeeded();
        box.Wsn("view r").Failed(2, "holds no trace", "--trace");
        box.Write("r/results.db", new string('x', 5000));
        box.Wsn("view r").Failed(2, "damaged", "repeat the run");
    }

    [Theory]
    [InlineData("radio.mac=ideal")]
    [InlineData("radio.mac=csma")]
    public async Task A_report_is_followed_to_the_sink_or_to_where_it_stays(string radio)
    {
        box.Write("d.csv", "id,x,y,energy\nnear,8,12,20\nfar,16,12,20\nalone,44,12,20");
        box.Wsn($"run --deployment d.csv --protocol all-on --set field.width=50 --set field.height=25 --set sink.position=[0,12] --set data.fusion=true --set {radio} --trace --out r").Succeeded();
        var last = box.Wsn("trace r --format jsonl").Out.TrimEnd().Split('\n').Length;
        Assert.Contains("receives DATA from near", box.Wsn("trace r --sensor sink").Succeeded().Out);
        using var client = new HttpClient { BaseAddress = new Uri(Serve("r")) };
        Assert.Contains("it reaches the sink, after 2 hops", await client.GetStringAsync($"/api/sensor?run=1&at={last}&id=far"));
        Assert.Contains("It stays with alone, which hears of no route", await client.GetStringAsync($"/api/sensor?run=1&at={last}&id=alone"));
    }

    [Fact]
    public async Task A_report_that_is_lost_on_a_hop_is_followed_through_each_attempt()
    {
        box.Write("d.csv", "id,x,y,energy\n" + string.Join('\n', Enumerable.Range(1, 30).Select(place => $"s{place},{place % 6},{place / 6},20")));
        box.Wsn("run --deployment d.csv --protocol all-on --set sink.position=[3,8] --set radio.loss=0.5 --set data.retries=1 --trace --out r").Succeeded();
        var last = box.Wsn("trace r --format jsonl").Out.TrimEnd().Split('\n').Length;
        using var client = new HttpClient { BaseAddress = new Uri(Serve("r")) };
        var journeys = await Task.WhenAll(Enumerable.Range(1, 30).Select(place => client.GetStringAsync($"/api/sensor?run=1&at={last}&id=s{place}")));
        Assert.Equal(box.Export("r", "runs")[0].Number("reports_delivered"), journeys.Count(journey => journey.Contains("it reaches the sink")));
        Assert.Contains(journeys, journey => journey.Contains("to sink in vain") && journey.Contains("it reaches the sink"));
        Assert.Contains(journeys, journey => journey.Contains("to sink in vain") && journey.Contains("there the trail ends"));
    }

    [Fact]
    public async Task The_time_of_a_decision_is_explained_and_drawn()
    {
        box.Write("d.csv", "id,x,y,energy\nrich,0,0,50\npoor,1,1,30");
        box.Wsn("run --deployment d.csv --set field.subregions=[1,1] --set radio.mac=csma --set radio.energy=states --set radio.switch_off=after-order "
            + "--set compute.seconds=7 --set compute.watts=0.5 --set stop.max_rounds=1 --trace --out r").Succeeded();
        var last = box.Wsn("trace r --format jsonl").Out.TrimEnd().Split('\n').Length;
        using var client = new HttpClient { BaseAddress = new Uri(Serve("r")) };
        var leader = await client.GetStringAsync($"/api/sensor?run=1&at={last}&id=rich");
        Assert.Contains("It computes for 7 s", leader);
        Assert.Equal(3.5, JsonElement.Parse(leader).GetProperty("ledger").GetProperty("computeJ").GetDouble());
        Assert.Contains("Its leader, rich, computes for 7 s", await client.GetStringAsync($"/api/sensor?run=1&at={last}&id=poor"));

        var timeline = JsonElement.Parse(await client.GetStringAsync($"/api/radio?run=1&at={last}&sensor=rich&from=0&to=60000000000"));
        var spans = timeline.GetProperty("lanes")[0].GetProperty("spans").EnumerateArray().ToLookup(span => span.GetProperty("activity").GetString());
        var computing = Assert.Single(spans["computing"]);
        Assert.Equal(7_000_000_000, computing.GetProperty("to").GetInt64() - computing.GetProperty("from").GetInt64());
        Assert.Single(spans["off"]);
    }

    [Fact]
    public async Task A_sensor_that_is_out_is_told_to_be_drained_or_not_needed()
    {
        box.Write("d.csv", "id,x,y,energy\nweak,2,2,1\nstrong,3,2,30\nidle,40,2,30");
        box.Write("t.csv", "x,y\n2,3");
        box.Wsn("run --deployment d.csv --protocol greedy --set targets.file=t.csv --set field.width=50 --set field.height=25 --trace --out r").Succeeded();
        using var client = new HttpClient { BaseAddress = new Uri(Serve("r")) };
        Assert.Contains("\"state\":\"drained\",\"isUnneeded\":false", await client.GetStringAsync("/api/sensor?run=1&at=1&id=weak"));
        Assert.Contains("\"isUnneeded\":true", await client.GetStringAsync("/api/sensor?run=1&at=1&id=idle"));
    }

    private string Serve(string folder) => box.Start($"view {folder} --port 0").AwaitText("/?run=").Out.Trim();
}
