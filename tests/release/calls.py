"""What record.py asks of a release. A snapshot keeps its own copy, so add to these freely."""

FILES = {
    "core.csv": "source,target,km,cost,bandwidth_mbps,load_mbps\nA,B,300,1,100,90\nB,E,310,1,100,20\n"
                "A,C,400,1,100,40\nC,E,430,1,100,50\nA,D,900,2,1000,100\nD,E,950,2,1000,100\n"
                "B,C,120,1,100,0\n",
    "core.nodes.csv": "name,latitude,longitude,weight,capacity_mbps,load_mbps,free_entries,owner\n"
                      "A,55,10,1,2000,100,500,Malmö\nB,56,14,2,2000,200,500,it's\n"
                      "C,54,15,3,2000,1500,100,x\nD,48,14,1,2000,100,500,y\nE,55,20,5,2000,100,500,z\n",
    "flows.csv": "source,target,rate_mbps\ns11,s33,2\ns12,s31,2\ns11,s32,1\n",
    "parts.csv": "source,target,km\nA,B,1\nB,C,2\nX,Y,3\n",
    "negative.csv": "source,target,km\nA,B,-1\n",
    "demands.csv": "source,target,rate_mbps\nA,E,60\nA,B,30\nC,D,5\nE,B,50\n",
    "roles.nodes.csv": "name,role,candidate,requests,controller_capacity\nA,switch,,4,9\nB,junction,,1,\n"
                       "C,site,,,12\nD,external,,2,\nE,switch,1,3.5,7\n",
    "masters.csv": "switch,controller\nA,A\nB,E\nC,A\nD,A\nE,E\n",
    "cities.csv": "name,latitude,longitude\nOslo,59°55′N,10°45′E\nBergen,60°23′N,5°19′E\n"
                  "Trondheim,63°26′N,10°24′E\nStavanger,58°58′N,5°44′E\n",
    "twice.csv": "source,target,km,bandwidth_mbps\nA,B,5,10\nA,B,7,40\nB,C,9,10\n",
    "points.tsp": "NAME: points\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
                  "1 0 0\n2 10 12\n3 25 3\nEOF\n",
    "coast.txt": "?SNDlib native format; type: network; version: 1.0\n"
                 "NODES (\n Oslo ( 10.75 59.91 )\n Bergen ( 5.32 60.39 )\n Bodo ( 14.40 67.28 )\n)\n"
                 "LINKS (\n L1 ( Oslo Bergen ) 100 0 0 0 ( )\n L2 ( Oslo Bodo ) 40 0 0 0 ( )\n)\n"
                 "DEMANDS (\n D1 ( Bergen Bodo ) 1 12.5 UNLIMITED\n D2 ( Oslo Bergen ) 1 30 UNLIMITED\n)\n",
}

CHECKPOINTED = "place os3e -k 9 --method exhaustive"

# In this order they write the store.
STORE = [
    "import parts.csv --name core --largest-component",
    "state core",
    "import core.csv --replace",
    "study core --max-controllers 2",
    "analyze core --controller A --controller E --stretch 1.5",
    "sweep abilene --db sdnscope.db --runs 3 --length-error 10%",
    "place abilene -k 2 --pareto",
    "route abilene --from Seattle --to Atlanta --algorithm yen",
    "policies core",
    "failures core",
    "multicast core --from A --to D,E",
    "domains four-domains --db sdnscope.db --flows flows.csv",
    "simulate core --from A --to E --duration 1 --runs 2",
    "import coast.txt",
    "traffic coast --flows included",
    "depth core",
    "import core.csv --nodes roles.nodes.csv --name roles",
    "place roles -k 2",
    f"{CHECKPOINTED} --db sdnscope.db --time-limit 1us",
]

OBJECTIVES = ("latency-mean,latency-worst,hop-by-hop-mean,hop-by-hop-worst,source-routed-mean,"
              "source-routed-worst,inter-controller-mean,inter-controller-worst,imbalance,"
              "failover-worst,cut-off")

# Between them these make every table of every command.
RUNS = [
    "study abilene",
    "analyze os3e",
    "analyze os3e --controller Seattle,Atlanta --routing length --controller-delay 2 --install-delay 1",
    "analyze abilene --runs 5 --length-error 10%",
    "analyze os3e --sample 8",
    "analyze core.csv --routing bar",
    "analyze os3e --max-depth 3",
    "analyze abilene --runs 5 --length-bias 10%",
    "analyze core.csv --flows demands.csv --both-ways --masters masters.csv",
    "analyze core.csv --nodes roles.nodes.csv --external drop",
    "state os3e",
    "state abilene --max-depth 2 --header segments",
    "depth os3e",
    "depth abilene --header segments",
    "traffic core.csv --flows demands.csv",
    "traffic core.csv --flows demands.csv --ecmp --both-ways",
    "traffic core.csv --flows demands.csv --reserve",
    "traffic coast.txt --flows included",
    "sweep os3e",
    "sweep abilene --runs 5 --length-error 10%",
    "sweep os3e --sample 8",
    "sweep core.csv --flows gravity",
    "sweep core.csv --nodes roles.nodes.csv",
    "scale os3e",
    f"place abilene -k 3 --method exhaustive --objective {OBJECTIVES}",
    "place os3e -k 3 --method exhaustive --pareto",
    "place abilene --evaluate Denver,Atlanta --method exhaustive --objective latency-mean,imbalance",
    "place os3e -k 1..4",
    "place os3e -k 6 --method exact --objective latency-mean,latency-worst,source-routed-mean",
    "place os3e --max-latency 5ms",
    "place os3e -k 4 --capacity 9",
    "place core.csv --nodes roles.nodes.csv -k 2",
    "place abilene -k 3 --at-most inter-controller-worst=10ms --method exhaustive",
    "place abilene --at-most cut-off=0 --lone-nodes ignore",
    "place abilene -k 2 --objective reaction-mean,source-routed-mean --max-depth 2 --method exhaustive",
    *(f"place os3e -k 4 --method {method} --objective latency-mean,hop-by-hop-mean"
      for method in ("local-search", "greedy", "k-medoids", "random")),
    "route os3e --from Seattle --to Miami",
    "route os3e --from Seattle --to Miami --algorithm yen --via Denver --avoid Dallas",
    "route os3e --from Seattle --to Boston --disjoint node",
    "route os3e --from Seattle --to Miami --max-depth 3",
    "route os3e --from Seattle --to Miami --header segments",
    *(f"route core.csv --from A --to E --algorithm {algorithm}"
      for algorithm in ("spf", "bar", "k-spf", "k-bar", "extended")),
    "policies abilene",
    "policies core.csv",
    "failures os3e",
    "failures abilene --controller Chicago,Seattle --node all",
    "failures abilene --controller Chicago,Seattle --node Chicago --link Denver,Seattle --together",
    "multicast os3e --from Seattle --to Boston,Miami",
    "multicast core.csv --from A --to D,E",
    "domains four-domains --from s11 --to s33",
    "domains four-domains --flows flows.csv",
    "rules abilene --scheme source-routed",
    "rules core.csv --scheme hop-by-hop --from A --to E --algorithm yen --rank 2 --both-ways",
    "rules core.csv --scheme hop-by-hop --multicast dijkstra --from A --to D,E --group 239.1.1.2",
    "rules four-domains --scheme hop-by-hop --domains --from s11 --to s33",
    "simulate abilene --duration 1 --runs 2",
    "simulate abilene --duration 0.5 --runs 1 --max-depth 2",
    "simulate abilene --from Seattle --to Atlanta --load 0.01",
    "simulate abilene --duration 0.5 --runs 2 --load 1,2 --traffic poisson --control in-band",
    "simulate abilene --duration 0.5 --runs 1 --sources 2,4 --traffic constant",
    "simulate abilene --duration 0.5 --runs 1 --candidates Denver,Chicago",
    "simulate abilene --duration 1 --runs 1 --from Seattle --to Chicago --traffic constant "
    "--fail 'Denver,Kansas City'",
    "simulate abilene --duration 0.5 --runs 1 --multicast --from Seattle --to Atlanta,Chicago",
    "simulate four-domains --duration 1 --runs 1 --balance --flows flows.csv",
    "compare os3e abilene four-domains negative.csv",
    "info os3e",
    "info abilene",
    "info four-domains",
    "info core.csv --nodes roles.nodes.csv --explain",
    "info coast.txt",
    "info cities.csv --connect gabriel",
    "info twice.csv --parallel widest",
    "info points.tsp --rounding none",
    "import abilene --name backbone",
    "export abilene --to -",
    "export four-domains --to - --as matrix",
    "export coast.txt --to -",
    *(f"generate {kind} --nodes 20" for kind in ("waxman", "gabriel", "grid", "ring", "fat-tree")),
    "list",
    "report 3",
    "remove core",
    "query",
    *(f"query {name}" for name in ("best-placements", "biggest-gains", "busiest-switches", "compare-runs",
                                   "longest-links", "parameters", "runs", "slowest-flows")),
    "query path --from A --to E",
]

# A run's stored parameters hold its defaults. These commands store no run, so each call is shown to
# print the same with its defaults spelt out.
UNSTORED_DEFAULTS = {
    "compare os3e abilene --table summary":
        "--confidence 95% --routing hops --speed 2e8 --data-bytes 1000 --control-bytes 100 --stretch 1 "
        "--controller-delay 0ms --install-delay 0ms --format text",
    "info core.csv --table links":
        "--input-format auto --asymmetric error --missing-coordinates infer --labels auto --decimal auto "
        "--format text",
    "import core.csv": "--name core --db sdnscope.db --format text",
    "export os3e --to -": "--as auto",
    "generate waxman": "--nodes 100 --side 4000km --degree 2 --alpha 0.1 --seed 1 --to - --as auto",
    "generate ring": "--link-length 100km",
    "query slowest-flows": "--limit 10 --db sdnscope.db --format text",
    "list": "--db sdnscope.db --format text",
    "report 3": "--db sdnscope.db --format text",
    "remove core": "--db sdnscope.db --format text",
}

EXITS = [
    "--version", "--help", "help analyze", "analyze --help", "analyze -h", "completion",
    "compare abilene negative.csv",
    "", "analyse os3e", "analyze", "analyze os3e abilene", "analyze os3e --controler Chicago",
    "analyze os3e --rate", "analyze os3e --stretch -1", "analyze os3e --routing nowhere",
    "analyze os3e --quiet=yes", "analyze os3e --table nothing", "analyze os3e --columns nothing",
    "place os3e", "place os3e -k 0", "place os3e -k 2 --objective nothing", "route os3e --from Miami",
    "multicast os3e", "domains four-domains", "simulate os3e --duration 1 --warm-up 2",
    "generate nothing", "query nothing", "query path", "remove", "report nothing",
    "info nowhere.csv", "info negative.csv", "import negative.csv", "compare negative.csv",
    "analyze parts.csv", "analyze os3e --controller Nowhere", "place abilene -k 12",
    "failures os3e --link Seattle,Miami", "domains os3e --from Seattle --to Miami",
    "report 999", "remove nothing", "query runs --db absent.db", "query --sql 'DELETE FROM runs'",
    "list --db core.csv", "import parts.csv --name core --db sdnscope.db",
    "traffic core.csv", "rules abilene", "depth abilene --header nothing", "analyze os3e --max-depth 0",
    "place abilene -k 2 --at-most nothing=1", "place os3e -k 2 --capacity 9", "info cities.csv",
    "traffic core.csv --flows included", "analyze os3e --masters masters.csv",
]

# Python expressions. Between them they call every function, with every form of a network and a keyword.
PYTHON = [
    "sdnscope.version()",
    "sdnscope.usage('sweep')",
    "sdnscope.find_program()",
    "sdnscope.completion()",
    "sdnscope.study('core.csv', max_controllers=2)",
    "sdnscope.analyze('abilene', controller=['Chicago', 'Denver'], deadline='30ms', stretch=1.2)",
    "sdnscope.analyze(Path('core.csv'), masters=pandas.read_csv('masters.csv'), table='flows')",
    "sdnscope.state('abilene', format='latex', max_depth=None)",
    "sdnscope.sweep(networkx.Graph([('A', 'B', {'length_km': 305}), ('B', 'C', {'length_km': 417})]))",
    "sdnscope.scale('abilene', factors=[1, 2, 4])",
    "sdnscope.depth('abilene')",
    "sdnscope.place('abilene', k=range(2, 4), method='exhaustive', at_most={'latency-worst': 20})",
    "sdnscope.place('abilene', k=2, method='exhaustive', pareto=True)",
    "sdnscope.traffic('core.csv', flows=pandas.read_csv('demands.csv'), ecmp=False)",
    "sdnscope.route('abilene', from_='Seattle', to='Atlanta')",
    "sdnscope.policies('core.csv')",
    "sdnscope.failures('abilene', link=('Denver', 'Seattle'))",
    "sdnscope.multicast('core.csv', from_='A', to=['D', 'E'])",
    "sdnscope.domains('four-domains', from_='s11', to='s33')",
    "sdnscope.rules('core.csv', scheme='source-routed', out=Path('rules'))",
    "sdnscope.simulate('abilene', duration=0.5, runs=2)",
    "sdnscope.compare('abilene', Path('core.csv'))",
    "sdnscope.info(pandas.read_csv('core.csv'), nodes=pandas.read_csv('roles.nodes.csv'))",
    "sdnscope.info(pandas.DataFrame([[0, 5], [5, 0]], index=['A', 'B'], columns=['A', 'B']), unit='km')",
    "sdnscope.import_('abilene', name='backbone')",
    "sdnscope.export('abilene', to='-', as_='matrix')",
    "sdnscope.generate('ring', nodes=5)",
    "sdnscope.list()",
    "sdnscope.report(3)",
    "sdnscope.query()",
    "sdnscope.query('slowest-flows', limit=3)",
    "sdnscope.query(sql='SELECT name, id, latitude FROM nodes')",
    "sdnscope.remove('core')",
    "warnings.simplefilter('error', sdnscope.SdnscopeWarning) or sdnscope.info('os3e', external='drop')",
    "sdnscope.analyze('abilene', controler='Chicago')",
    "sdnscope.analyze('abilene', stretch=-1)",
    "sdnscope.info('negative.csv')",
    "sdnscope.info(networkx.Graph([(1, '1')]))",
]
