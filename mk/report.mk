$(BUILD)/obj/checker/report/html/style.o: checker/report/html/style.css
