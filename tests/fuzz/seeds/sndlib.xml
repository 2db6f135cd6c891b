<network><networkStructure><nodes coordinatesType="geographical"><node id="A"><coordinates><x>6</x><y>50</y></coordinates></node><node id="B"/></nodes>
<links><link id="L"><source>A</source><target>B</target><preInstalledModule><capacity>40</capacity></preInstalledModule></link></links></networkStructure></network>
