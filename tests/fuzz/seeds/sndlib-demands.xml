<network><meta><unit>MBITPERSEC</unit></meta><networkStructure/><demands>
<demand><source>A</source><target>B</target><demandValue>2.5</demandValue></demand></demands></network>
