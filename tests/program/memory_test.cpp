#include "engine/free_memory.hpp"
#include "support/program.hpp"

using namespace test;

TEST_CASE_METHOD(Folder, "Long names, labels, assets and side tables all count towards --max-memory") {
    std::string rows = "from,to,time,amount,long\n";
    std::string table;
    for (int i = 0; i < 400; ++i) {
        const std::string text = std::to_string(i) + std::string(20'000, 'x');
        rows.append("v").append(std::to_string(i)).append(",b,1,1,").append(text).append("\n");
        table.append("v").append(std::to_string(i)).append(",").append(text).append("\n");
    }
    write("in.csv", rows);
    write("side.csv", table);
    const std::string question = "balances in.csv --vertex b --max-memory 3M ";
    CHECK(records(question) == "b,400,400,0,0\n");
    for (const std::string more : {"--source long", "--source long --sorted", "--label-columns long,to", "--asset long",
                                   "--labels side.csv", "--groups side.csv", "--terminal @side.csv"})
        CHECK_THAT(error(1, question + more), says("more than the 3.0 MiB of --max-memory"));
}

TEST_CASE_METHOD(Folder, "Free memory is the least that the machine and each enclosing cgroup leave") {
    CHECK(cli::free_memory(path()) == std::nullopt);
    write("proc/meminfo", "MemTotal: 900 kB\nMemAvailable:     800 kB\n");
    write("proc/self/cgroup", "0::/user/job\n");
    write("sys/fs/cgroup/user/job/memory.max", "max\n");
    CHECK(cli::free_memory(path()) == 800 * 1024);
    write("sys/fs/cgroup/user/memory.max", "5000\n");
    write("sys/fs/cgroup/user/memory.stat", "anon_thp 7\nanon 2000\nfile 2500\n");
    CHECK(cli::free_memory(path()) == 3000);
    write("sys/fs/cgroup/user/job/memory.high", "2500\n");
    write("sys/fs/cgroup/user/job/memory.stat", "shmem_thp 9\nanon 100\nshmem 400\n");
    CHECK(cli::free_memory(path()) == 2000);
    write("proc/self/cgroup", "5:pids:/x\n4:cpu,memory:/queue/job\n0::/\n");
    write("sys/fs/cgroup/memory/queue/memory.limit_in_bytes", "1500\n");
    write("sys/fs/cgroup/memory/queue/memory.stat", "rss 1\ntotal_rss 300\ntotal_shmem 200\n");
    CHECK(cli::free_memory(path()) == 1000);
}
