// The benchmark's forwarding scenario in ns-3: Poisson flows from a and b cross the line c, d, e,
// f.
//   ns3_peer SECONDS RUN
// Prints the seconds that the simulation took, the packets sent, the mean delay in ms and the loss
// in per cent. Packets born in the first second are not counted.
#include <ns3/applications-module.h>
#include <ns3/core-module.h>
#include <ns3/internet-module.h>
#include <ns3/point-to-point-module.h>

#include <chrono>
#include <cstdio>
#include <string>

using namespace ns3;

namespace {

constexpr uint32_t WIRE_BYTES = 1470;
constexpr uint32_t LOWER_HEADERS = 8 + 20 + 2; // UDP, IP and PPP
constexpr double FLOW_BPS = 49e6;
constexpr uint16_t PORT = 9;
constexpr double WARM_UP_S = 1;

struct Tally {
    uint64_t sent = 0;
    uint64_t counted = 0;
    uint64_t delivered = 0;
    double delay_ms = 0;
} tally;

void emit(const Ptr<Socket> &socket, const Ptr<ExponentialRandomVariable> &gap, double end_s) {
    if (Simulator::Now().GetSeconds() >= end_s) {
        return;
    }
    const SeqTsHeader stamp;
    const Ptr<Packet> packet =
        Create<Packet>(WIRE_BYTES - LOWER_HEADERS - stamp.GetSerializedSize());
    packet->AddHeader(stamp);
    socket->Send(packet);
    tally.sent++;
    tally.counted += Simulator::Now().GetSeconds() >= WARM_UP_S ? 1 : 0;
    Simulator::Schedule(Seconds(gap->GetValue()), &emit, socket, gap, end_s);
}

void receive(Ptr<Socket> socket) {
    SeqTsHeader stamp;
    socket->Recv()->RemoveHeader(stamp);
    if (stamp.GetTs().GetSeconds() >= WARM_UP_S) {
        tally.delivered++;
        tally.delay_ms += (Simulator::Now() - stamp.GetTs()).GetSeconds() * 1e3;
    }
}

// Returns the address of the last node.
Ipv4Address connect(const NodeContainer &nodes) {
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
    link.SetChannelAttribute("Delay", StringValue("1ms"));
    link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("20p"));
    link.DisableFlowControl(); // or a queue discipline would add a second queue
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
    Ipv4Address last;
    for (uint32_t from = 0; from + 1 < nodes.GetN(); from++) {
        last = addresses.Assign(link.Install(nodes.Get(from), nodes.Get(from == 0 ? 2 : from + 1)))
                   .GetAddress(1);
        addresses.NewNetwork();
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    return last;
}

} // namespace

int main(int count, char **words) {
    if (count != 3) {
        std::fputs("usage: ns3_peer SECONDS RUN\n", stderr);
        return 2;
    }
    RngSeedManager::SetRun(std::stoul(words[2]));
    const NodeContainer nodes(6);
    InternetStackHelper().Install(nodes);
    const InetSocketAddress target(connect(nodes), PORT);
    const Ptr<Socket> sink = Socket::CreateSocket(nodes.Get(5), UdpSocketFactory::GetTypeId());
    sink->Bind(target);
    sink->SetRecvCallback(MakeCallback(&receive));
    for (uint32_t source = 0; source < 2; source++) {
        const Ptr<Socket> socket =
            Socket::CreateSocket(nodes.Get(source), UdpSocketFactory::GetTypeId());
        const Ptr<ExponentialRandomVariable> gap = CreateObject<ExponentialRandomVariable>();
        gap->SetAttribute("Mean", DoubleValue(8 * WIRE_BYTES / FLOW_BPS));
        socket->Connect(target);
        Simulator::Schedule(Seconds(gap->GetValue()), &emit, socket, gap, std::stod(words[1]));
    }
    const auto started = std::chrono::steady_clock::now();
    Simulator::Run();
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - started;
    Simulator::Destroy();
    const auto delivered = static_cast<double>(tally.delivered);
    std::printf("%.6f %.0f %.9g %.9g\n", took.count(), static_cast<double>(tally.sent),
                tally.delay_ms / delivered,
                100 - 100 * delivered / static_cast<double>(tally.counted));
    return 0;
}
