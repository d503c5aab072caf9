// The traffic of RadioProbe.cs on ns-3's lr-wpan module. It reads "x y" lines, and prints for each round:
// packets delivered, mean delay in seconds, access failures, retries. The last line is its CPU time in seconds.
#include <ns3/core-module.h>
#include <ns3/lr-wpan-module.h>
#include <ns3/mobility-module.h>
#include <ns3/propagation-module.h>
#include <ns3/single-model-spectrum-channel.h>

#include <ctime>
#include <iostream>
#include <queue>
#include <set>

using namespace ns3;

namespace
{
constexpr uint16_t Everyone = 0xffff;
constexpr uint32_t PayloadBytes = 14;

struct Settings
{
    std::string traffic;
    std::string propagation;
    double jitter = 0;
    double relayJitter = 0;
    uint32_t burst = 1;
    uint32_t rounds = 1;
};

struct Tally
{
    long delivered = 0;
    long completed = 0;
    long accessFailures = 0;
    long retries = 0;
    double delay = 0;
};

Mac16Address AddressOf(uint16_t number)
{
    const uint8_t octets[] = {static_cast<uint8_t>(number >> 8), static_cast<uint8_t>(number)};
    Mac16Address address;
    address.CopyFrom(octets);
    return address;
}

// Sensors are numbered from 1. A packet's payload starts with its origin and its number there.
class Sensor
{
  public:
    Sensor(uint16_t number, Vector position, Ptr<SpectrumChannel> channel, const Settings& settings, Tally& tally)
        : number(number), settings(settings), tally(tally)
    {
        auto place = CreateObject<ConstantPositionMobilityModel>();
        place->SetPosition(position);
        auto device = CreateObject<LrWpanNetDevice>();
        CreateObject<Node>()->AddDevice(device);
        device->SetChannel(channel);
        device->GetPhy()->SetMobility(place);
        mac = device->GetMac();
        mac->SetPanId(0);
        mac->SetShortAddress(AddressOf(number));
        mac->SetMcpsDataConfirmCallback(MakeCallback(&Sensor::OnConfirm, this));
        mac->SetMcpsDataIndicationCallback(MakeCallback(&Sensor::OnPacket, this));
        mac->TraceConnectWithoutContext("MacTx", MakeCallback(&Sensor::OnFrame, this));
    }

    void ScheduleStart(uint16_t sensors)
    {
        Simulator::Schedule(Seconds(uniform->GetValue(0, settings.jitter)), &Sensor::Start, this, sensors);
    }

  private:
    void Start(uint16_t sensors)
    {
        if (settings.traffic == "to-first" && number == 1)
        {
            return;
        }

        const uint16_t addressee = settings.traffic == "to-first" ? 1 : settings.traffic == "to-next" ? number % sensors + 1 : Everyone;
        for (uint32_t i = 0; i < settings.burst; i++)
        {
            const uint32_t name = number << 16 | i;
            seen.insert(name);
            Send(addressee, name);
        }
    }

    void Send(uint16_t addressee, uint32_t name)
    {
        uint32_t payload[(PayloadBytes + 3) / 4] = {name};
        McpsDataRequestParams request;
        request.m_dstAddr = AddressOf(addressee);
        request.m_txOptions = addressee == Everyone ? TX_OPTION_NONE : TX_OPTION_ACK;
        queuedAt.push(Simulator::Now());
        mac->McpsDataRequest(request, Create<Packet>(reinterpret_cast<uint8_t*>(payload), PayloadBytes));
    }

    void OnFrame(Ptr<const Packet> frame)
    {
        LrWpanMacHeader header;
        frame->PeekHeader(header);
        if (header.IsData())
        {
            tally.retries += hasSentCurrent;
            hasSentCurrent = true;
        }
    }

    void OnConfirm(McpsDataConfirmParams outcome)
    {
        if (outcome.m_status == IEEE_802_15_4_SUCCESS)
        {
            tally.completed++;
            tally.delay += (Simulator::Now() - queuedAt.front()).GetSeconds();
        }

        tally.accessFailures += outcome.m_status == IEEE_802_15_4_CHANNEL_ACCESS_FAILURE;
        hasSentCurrent = false;
        queuedAt.pop();
    }

    void OnPacket(McpsDataIndicationParams, Ptr<Packet> packet)
    {
        // A broadcast comes only once, and looking it up would be charged to ns-3's speed.
        if (settings.traffic[0] == 'b')
        {
            tally.delivered++;
            return;
        }

        uint32_t name;
        packet->CopyData(reinterpret_cast<uint8_t*>(&name), sizeof name);
        if (!seen.insert(name).second)
        {
            return;
        }

        tally.delivered++;
        if (settings.traffic == "flood")
        {
            Simulator::Schedule(Seconds(uniform->GetValue(0, settings.relayJitter)), &Sensor::Send, this, Everyone, name);
        }
    }

    const uint16_t number;
    const Settings& settings;
    Tally& tally;
    Ptr<LrWpanMac> mac;
    Ptr<UniformRandomVariable> uniform = CreateObject<UniformRandomVariable>();
    std::queue<Time> queuedAt;
    std::set<uint32_t> seen;
    bool hasSentCurrent = false;
};

Ptr<SpectrumChannel> NewChannel(const Settings& settings)
{
    // The limit on the loss spares ns-3 the events of sensors that are out of range.
    auto channel = CreateObjectWithAttributes<SingleModelSpectrumChannel>("MaxLossDb", DoubleValue(500));
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    if (settings.propagation == "range")
    {
        channel->AddPropagationLossModel(CreateObjectWithAttributes<RangePropagationLossModel>("MaxRange", DoubleValue(10)));
    }
    else
    {
        channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
    }

    return channel;
}

// Only the traffic is timed, not the making of the sensors.
Tally RunRound(const Settings& settings, const std::vector<Vector>& positions, std::clock_t& cpu)
{
    Tally tally;
    const auto channel = NewChannel(settings);
    std::deque<Sensor> sensors;
    for (const auto& position : positions)
    {
        sensors.emplace_back(sensors.size() + 1, position, channel, settings, tally);
    }

    Simulator::Run();
    const auto before = std::clock();
    for (auto& sensor : sensors)
    {
        sensor.ScheduleStart(sensors.size());
    }

    Simulator::Run();
    cpu += std::clock() - before;
    Simulator::Destroy();
    return tally;
}
} // namespace

int main(int count, char** arguments)
{
    if (count != 7)
    {
        std::cerr << "Usage: rounds TRAFFIC PROPAGATION JITTER RELAY_JITTER BURST ROUNDS < POSITIONS\n";
        return 2;
    }

    const Settings settings{arguments[1], arguments[2], std::stod(arguments[3]), std::stod(arguments[4]),
                            static_cast<uint32_t>(std::stoul(arguments[5])), static_cast<uint32_t>(std::stoul(arguments[6]))};
    std::vector<Vector> positions;
    for (double x, y; std::cin >> x >> y;)
    {
        positions.emplace_back(x, y, 0);
    }

    std::clock_t cpu = 0;
    for (uint32_t round = 0; round < settings.rounds; round++)
    {
        const auto tally = RunRound(settings, positions, cpu);
        std::cout << tally.delivered << ' ' << tally.delay / std::max(1L, tally.completed) << ' ' << tally.accessFailures << ' ' << tally.retries << '\n';
    }

    std::cout << static_cast<double>(cpu) / CLOCKS_PER_SEC << '\n';
}
