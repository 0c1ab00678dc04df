// A SoapySDR module for tests: a full-duplex device in real time, whose receiver hears its own transmitter.
//
// Its arguments:
//   dir=FOLDER   where it keeps a log, and looks for files that order a fault: overflow, underflow, unplugged,
//                hang and crash. It removes each but "unplugged" as it obeys.
//   delay=N      the samples from transmitter to receiver
//   lacks=WORDS  any of duplex, time and pps
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <complex>
#include <csignal>
#include <fstream>
#include <mutex>
#include <thread>
#include <unistd.h>

using namespace SoapySDR;
using Sample = std::complex<float>;

static long long hostNs() { return std::chrono::system_clock::now().time_since_epoch() / std::chrono::nanoseconds(1); }

class Loopback : public Device {
  static constexpr long long SECOND = 1000000000, RING = 1 << 18, MTU = 400;
  // Its synthesiser misses by this much, on the receiving side only.
  static constexpr double MISS_HZ = 700;
  Kwargs args;
  std::mutex lock;
  std::vector<Sample> ring = std::vector<Sample>(RING);
  double rate = 1e6, centreHz[2] = {};
  // The host's time at the device's time 0, and the host's time at the device's sample 0.
  long long epochNs = hostNs(), baseNs = hostNs() / SECOND * SECOND, read = 0, written = 0;
  bool keyed = false;

  std::string path(const char *name) const { return args.at("dir") + "/" + name; }
  bool ordered(const char *fault) const { return unlink(path(fault).c_str()) == 0; }
  bool has(const char *what) const { return !args.count("lacks") || args.at("lacks").find(what) == std::string::npos; }
  void log(const std::string &line) const { std::ofstream(path("log"), std::ios::app) << line << "\n"; }
  void set(const char *what, int way, double value) const {
    log(std::string(what) + (way == SOAPY_SDR_TX ? " tx " : " rx ") + std::to_string(std::llround(value)));
  }
  long long sampleAt(long long atHostNs) const { return std::llround((atHostNs - baseNs) * rate / SECOND); }

public:
  explicit Loopback(const Kwargs &given) : args(given) {
    if (unplugged(args)) throw std::runtime_error("it is not plugged in");
    log("open " + std::to_string(getpid()));
  }
  ~Loopback() override { log("close"); }
  static bool unplugged(const Kwargs &args) { return access((args.at("dir") + "/unplugged").c_str(), F_OK) == 0; }

  std::string getHardwareKey() const override { return "Loopback"; }
  size_t getNumChannels(int) const override { return 1; }
  bool getFullDuplex(int, size_t) const override { return has("duplex"); }
  std::vector<std::string> listAntennas(int, size_t) const override { return {"A", "B"}; }
  std::vector<std::string> listClockSources() const override { return {"internal", "external"}; }
  std::vector<std::string> listTimeSources() const override { return {"internal", "external"}; }
  Range getGainRange(int, size_t) const override { return Range(0, 60); }
  RangeList getFrequencyRange(int, size_t) const override { return {Range(136e6, 174e6), Range(400e6, 470e6)}; }
  RangeList getSampleRateRange(int, size_t) const override { return {Range(96e3, 2e6)}; }
  RangeList getBandwidthRange(int, size_t) const override { return {Range(50e3, 5e6)}; }
  void setGain(int way, size_t, double db) override { set("gain", way, db); }
  void setSampleRate(int, size_t, double given) override { rate = given; }
  double getSampleRate(int, size_t) const override { return rate; }
  double getFrequency(int way, size_t) const override { return centreHz[way]; }
  void setFrequency(int way, size_t, double hz, const Kwargs &) override {
    set("tune", way, hz);
    centreHz[way] = hz + (way == SOAPY_SDR_RX ? MISS_HZ : 0);
  }

  bool hasHardwareTime(const std::string &what) const override { return has(what == "PPS" ? "pps" : "time"); }
  long long getHardwareTime(const std::string &what) const override {
    long long nowNs = what == "PPS" ? hostNs() / SECOND * SECOND : hostNs();
    return nowNs - (nowNs >= pulseNs ? epochNs : oldEpochNs);
  }
  void setHardwareTime(long long timeNs, const std::string &what) override {
    if (what != "PPS") throw std::runtime_error("The time is set only at a pulse");
    oldEpochNs = epochNs;
    pulseNs = (hostNs() / SECOND + 1) * SECOND;
    epochNs = pulseNs - timeNs;
  }

  Stream *setupStream(int way, const std::string &format, const std::vector<size_t> &, const Kwargs &) override {
    if (format != "CF32") throw std::runtime_error("Only CF32");
    log(way == SOAPY_SDR_TX ? "stream tx" : "stream rx");
    return reinterpret_cast<Stream *>(&centreHz[way]);
  }
  int activateStream(Stream *stream, int, long long, size_t) override {
    if (transmits(stream)) keyed = true, log("key");
    else read = sampleAt(hostNs());
    return 0;
  }
  int deactivateStream(Stream *stream, int, long long) override {
    if (transmits(stream)) keyed = false, log("unkey");
    return 0;
  }

  int readStream(Stream *, void *const *buffers, size_t wanted, int &flags, long long &timeNs, long) override {
    if (ordered("crash")) raise(SIGKILL);
    if (ordered("hang")) std::this_thread::sleep_for(std::chrono::minutes(1));
    if (unplugged(args)) return SOAPY_SDR_STREAM_ERROR;
    const bool overflow = ordered("overflow");
    const long long count = overflow ? std::llround(0.0257 * rate) : std::min<long long>(wanted, MTU);
    std::this_thread::sleep_for(std::chrono::nanoseconds(baseNs + std::llround((read + count) / rate * SECOND) - hostNs()));
    std::lock_guard<std::mutex> held(lock);
    flags = has("time") ? SOAPY_SDR_HAS_TIME : 0;
    timeNs = baseNs - epochNs + std::llround(read / rate * SECOND);
    // As through a transverter, the receiver's band is laid on the transmitter's, to the nearest megahertz.
    const double turns = std::remainder(centreHz[SOAPY_SDR_TX] - centreHz[SOAPY_SDR_RX], 1e6) / rate;
    for (long long at = 0; at < count; at++, read++) {
      const Sample shift = std::polar(1.f, float(2 * M_PI * std::fmod(turns * read, 1)));
      if (!overflow) static_cast<Sample *>(buffers[0])[at] = ring[read % RING] * shift;
      ring[read % RING] = 0;
    }
    return overflow ? SOAPY_SDR_OVERFLOW : count;
  }

  int writeStream(Stream *, const void *const *buffers, size_t given, int &flags, long long timeNs, long) override {
    if (!keyed) return SOAPY_SDR_STREAM_ERROR;
    std::lock_guard<std::mutex> held(lock);
    if (flags & SOAPY_SDR_HAS_TIME) written = sampleAt(timeNs + epochNs);
    const long long count = std::min<long long>(given, MTU), delay = args.count("delay") ? std::stoll(args["delay"]) : 0;
    for (long long at = 0; at < count; at++, written++)
      if (written + delay >= read) ring[(written + delay) % RING] = static_cast<const Sample *>(buffers[0])[at];
    return count;
  }

  int readStreamStatus(Stream *, size_t &, int &, long long &, long) override {
    return ordered("underflow") ? SOAPY_SDR_UNDERFLOW : SOAPY_SDR_TIMEOUT;
  }

private:
  long long pulseNs = 0, oldEpochNs = 0;
  bool transmits(Stream *stream) const { return reinterpret_cast<double *>(stream) == &centreHz[SOAPY_SDR_TX]; }
};

static Registry registry(
    "loopback", [](const Kwargs &args) { return Loopback::unplugged(args) ? KwargsList() : KwargsList{args}; },
    [](const Kwargs &args) -> Device * { return new Loopback(args); }, SOAPY_SDR_ABI_VERSION);
